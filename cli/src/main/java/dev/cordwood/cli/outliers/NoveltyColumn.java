package dev.cordwood.cli.outliers;

import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/// Scores the rows of a table by a saved outlier detector, on any number of threads.
public final class NoveltyColumn {
  public static final String NAME = "novelty";

  private final ChristoffelDetector detector;
  private final List<Integer> columns;

  NoveltyColumn(
      ChristoffelDetector detector,
      Table table,
      String tableName,
      List<Integer> ignored,
      List<Integer> kept) {
    this.detector = detector;
    this.columns = NumericInput.match(detector.schema(), table, tableName, ignored, kept).columns();
  }

  public static NoveltyColumn load(
      Path file, Table table, String tableName, List<Integer> ignored, List<Integer> kept) {
    return new NoveltyColumn(ChristoffelDetector.load(file), table, tableName, ignored, kept);
  }

  public List<Field> fields() {
    return columns.stream().map(Field::number).toList();
  }

  /// Scores rows of `stride` values that end in the [#fields]. A row with a missing value gets NaN,
  /// and else one with an infinite value gets infinity.
  public double[] score(double[] values, int rowCount, int stride) {
    int width = columns.size();
    double[] scores = new double[rowCount];
    double[] finite = new double[rowCount * width];
    int filled = 0;
    for (int row = 0; row < rowCount; row++) {
      int start = (row + 1) * stride - width;
      double largest = 0;
      for (int at = start; at < start + width; at++) {
        largest = Math.max(largest, Math.abs(values[at]));
      }
      if (Double.isFinite(largest)) {
        System.arraycopy(values, start, finite, filled, width);
        filled += width;
      } else {
        scores[row] = largest;
      }
    }
    if (filled > 0) {
      double[] found = detector.scoreAll(Arrays.copyOf(finite, filled));
      for (int row = 0, next = 0; row < rowCount; row++) {
        scores[row] = scores[row] == 0 ? found[next++] : scores[row];
      }
    }
    return scores;
  }
}
