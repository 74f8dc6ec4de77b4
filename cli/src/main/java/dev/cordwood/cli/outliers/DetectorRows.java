package dev.cordwood.cli.outliers;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericRows;
import dev.cordwood.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import picocli.CommandLine.Option;

/// The rows that a detector is to learn, and the places in their table of those that it cannot.
final class DetectorRows {

  @Option(
      names = "--skip-incomplete",
      description = "Leave out rows with a missing or infinite value, rather than refuse them.")
  private boolean skipIncomplete;

  private final BitSet skipped = new BitSet();
  private int rowCount;

  /// The complete rows, row-major. Rows without any value are always left out.
  double[] read(NumericRows features, Table table, String tableName, Streams streams) {
    DoubleStream.Builder complete = DoubleStream.builder();
    features.readAll(
        table,
        List.of(),
        (number, row, _) -> {
          if (NumericRows.isComplete(row)) {
            Arrays.stream(row).forEach(complete);
          } else if (skipIncomplete || NumericRows.isEmpty(row)) {
            skipped.set(rowCount);
          } else {
            throw features.gapIn(
                row, tableName, number, "leave such rows out with --skip-incomplete");
          }
          rowCount++;
        });
    if (skipped.cardinality() == rowCount) {
      throw Failure.badInput(tableName + " has no complete row");
    }
    table.warnings().forEach(streams::warn);
    if (!skipped.isEmpty()) {
      streams.warn(
          "%s: left out the incomplete rows (%d)".formatted(tableName, skipped.cardinality()));
    }
    return complete.build().toArray();
  }

  /// Gives each complete row's `width` values their place in the table, with NaN in between.
  double[] inTableOrder(double[] values, int width) {
    double[] all = new double[rowCount * width];
    Arrays.fill(all, Double.NaN);
    for (int at = 0, row = -1; at < values.length; at += width) {
      row = skipped.nextClearBit(row + 1);
      System.arraycopy(values, at, all, row * width, width);
    }
    return all;
  }
}
