package dev.cordwood.cli;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import picocli.CommandLine.Option;

/// The rows that a detector is to learn, and the places in their table of those that it cannot.
final class DetectorRows {
  private static final int BATCH_ROWS = 1024;

  @Option(
      names = "--skip-incomplete",
      description = "Leave out rows with a missing or infinite value, rather than refuse them.")
  private boolean skipIncomplete;

  private final BitSet skipped = new BitSet();
  private int rowCount;

  /// The complete rows, row-major. Rows without any value are always left out.
  double[] read(NumericRows features, Table table, String tableName, Streams streams) {
    int width = features.columns().size();
    DoubleStream.Builder complete = DoubleStream.builder();
    table.read(
        features.columns().stream().map(Field::number).toList(),
        BATCH_ROWS,
        1,
        batch -> batch,
        batch -> {
          for (int at = 0; at < batch.rowCount() * width; at += width) {
            double[] row = Arrays.copyOfRange(batch.values(), at, at + width);
            if (Arrays.stream(row).allMatch(Double::isFinite)) {
              Arrays.stream(row).forEach(complete);
            } else if (skipIncomplete || Arrays.stream(row).allMatch(Double::isNaN)) {
              skipped.set(rowCount);
            } else {
              throw incomplete(row, features, tableName);
            }
            rowCount++;
          }
        });
    if (skipped.cardinality() == rowCount) {
      throw Failure.badInput(tableName + " has no complete row");
    }
    table.warnings().forEach(warning -> streams.say("warning: " + warning));
    if (!skipped.isEmpty()) {
      streams.say(
          "warning: %s: left out the incomplete rows (%d)"
              .formatted(tableName, skipped.cardinality()));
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

  private Failure incomplete(double[] row, NumericRows features, String tableName) {
    int feature = (int) Arrays.stream(row).takeWhile(Double::isFinite).count();
    List<String> names = features.schema().featureNames();
    return Failure.badInput(
        "%s, data row %d: column %s is %s; leave such rows out with --skip-incomplete"
            .formatted(
                tableName,
                rowCount + 1,
                names.isEmpty()
                    ? Integer.toString(features.columns().get(feature) + 1)
                    : Refusal.quote(names.get(feature)),
                Double.isNaN(row[feature]) ? "missing" : "infinite"));
  }
}
