package dev.cordwood.data.outliers;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;

/// The rows that a detector is to learn, and the places in their table of those that it cannot.
public final class DetectorRows {

  private final boolean skipIncomplete;
  private final BitSet skipped = new BitSet();
  private int rowCount;

  /// Unless `skipIncomplete`, a row with a missing or infinite value is refused.
  public DetectorRows(boolean skipIncomplete) {
    this.skipIncomplete = skipIncomplete;
  }

  /// The complete rows, row-major. Rows without any value are always left out.
  public double[] read(NumericRows features, Table table, TableListener listener) {
    DoubleStream.Builder complete = DoubleStream.builder();
    features.readAll(
        table,
        List.of(),
        (number, row, unused) -> {
          if (NumericRows.isComplete(row)) {
            Arrays.stream(row).forEach(complete);
          } else if (skipIncomplete || NumericRows.isEmpty(row)) {
            skipped.set(rowCount);
          } else {
            throw features.gapIn(
                row, table.name(), number, "leave such rows out with --skip-incomplete");
          }
          rowCount++;
        });
    if (skipped.cardinality() == rowCount) {
      throw new InputException(table.name() + " has no complete row");
    }
    table.warnings().forEach(listener::warn);
    if (!skipped.isEmpty()) {
      listener.warn(
          "%s: left out the incomplete rows (%d)".formatted(table.name(), skipped.cardinality()));
    }
    return complete.build().toArray();
  }

  /// Gives each complete row's `width` values their place in the table, with NaN in between.
  public double[] inTableOrder(double[] values, int width) {
    double[] all = new double[rowCount * width];
    Arrays.fill(all, Double.NaN);
    for (int at = 0, row = -1; at < values.length; at += width) {
      row = skipped.nextClearBit(row + 1);
      System.arraycopy(values, at, all, row * width, width);
    }
    return all;
  }
}
