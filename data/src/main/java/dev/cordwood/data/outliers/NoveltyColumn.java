package dev.cordwood.data.outliers;

import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.data.score.ResultLayout;
import dev.cordwood.data.score.ResultTable;
import dev.cordwood.data.support.OptionalLibrary;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/// Scores the rows of a table by a saved outlier detector, on any number of threads.
public final class NoveltyColumn {
  public static final String NAME = "novelty";

  private static final int BATCH_ROWS = 1024;

  private final ChristoffelDetector detector;
  private final List<Integer> columns;

  public NoveltyColumn(
      ChristoffelDetector detector, Table table, List<Integer> ignored, List<Integer> kept) {
    this.detector = detector;
    this.columns = NumericRows.matchingBeside(detector.schema(), table, ignored, kept).columns();
  }

  public static NoveltyColumn load(
      Path file, Table table, List<Integer> ignored, List<Integer> kept) {
    OptionalLibrary.LEARNERS.require("a detector of novelty");
    return new NoveltyColumn(ChristoffelDetector.load(file), table, ignored, kept);
  }

  public List<Field> fields() {
    return columns.stream().map(Field::number).toList();
  }

  /// Writes each row's novelty, and whether it is an outlier. `scored` is given each batch of
  /// row-major rows and their scores, in order.
  public void writeAll(
      Table table,
      ResultLayout layout,
      int threads,
      OutputStream out,
      BiConsumer<double[], double[]> scored) {
    new ResultTable(table, layout, List.of(), List.of(NAME, "outlier"), out)
        .writeAll(
            fields(),
            BATCH_ROWS,
            threads,
            batch -> {
              double[] rows = batch.values();
              double[] scores = score(rows, batch.rowCount(), columns.size());
              return new ResultTable.Results(
                  unused -> "", withVerdicts(scores), () -> scored.accept(rows, scores));
            });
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

  private float[] withVerdicts(double[] scores) {
    float[] numbers = new float[2 * scores.length];
    for (int row = 0; row < scores.length; row++) {
      numbers[2 * row] = (float) scores[row];
      float outlier = scores[row] > detector.threshold() ? 1 : 0;
      numbers[2 * row + 1] = Double.isNaN(scores[row]) ? Float.NaN : outlier;
    }
    return numbers;
  }
}
