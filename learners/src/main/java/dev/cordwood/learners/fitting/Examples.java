package dev.cordwood.learners.fitting;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.support.RowChecks;
import java.util.Arrays;
import java.util.stream.IntStream;

/// A checked copy of the rows of a [Dataset] that count: all numbers, all finite, one target each.
///
/// @param schema what the features and classes are
/// @param values the features, row-major
/// @param targets one for each row
/// @param weights one for each row, all above 0
/// @param sourceRows each row's place in the data set
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Examples(
    Schema schema, double[] values, double[] targets, double[] weights, int[] sourceRows) {
  /// Leaves out the rows of weight 0.
  ///
  /// @throws DataException if the data is not as described above, or no row is left
  public static Examples of(Dataset data) {
    RawRows raw = (RawRows) data;
    Labels labels = raw.labels();
    int width = data.schema().featureCount();
    requireUsable(data.schema(), labels);
    double[] all = new double[raw.values().length()];
    Arrays.setAll(
        all, at -> labels.weight(at / width) > 0 ? raw.values().value(at / width, at % width) : 0);
    int[] rows =
        IntStream.range(0, RowChecks.finiteRows(all, width))
            .filter(row -> labels.weight(row) > 0)
            .toArray();
    if (rows.length == 0) {
      throw new DataException("all rows have the weight 0");
    }
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(all, rows[row] * width, all, row * width, width);
    }
    return new Examples(
        data.schema(),
        rows.length == data.rowCount() ? all : Arrays.copyOf(all, rows.length * width),
        Arrays.stream(rows).mapToDouble(row -> labels.targets()[row]).toArray(),
        Arrays.stream(rows).mapToDouble(labels::weight).toArray(),
        rows);
  }

  /// The same rows under the schema of a model.
  public Examples withSchema(Schema other) {
    return new Examples(other, values, targets, weights, sourceRows);
  }

  /// The number of rows.
  public int rowCount() {
    return targets.length;
  }

  /// The number of values in a row.
  public int width() {
    return schema.featureCount();
  }

  /// The targets as class numbers, which must have names if any class has.
  public int[] classes() {
    int[] classes = new int[rowCount()];
    Arrays.setAll(classes, row -> Classes.of(targets[row], sourceRows[row], schema));
    return classes;
  }

  private static void requireUsable(Schema schema, Labels labels) {
    if (labels.width() != 1) {
      throw new DataException("a row has " + labels.width() + " targets, and must have one");
    }
    if (labels.eras().length > 0 || labels.groups().length > 0) {
      throw new DataException("eras and groups apply to boosted trees only");
    }
    NumericSchemas.require(schema, "this learner");
  }
}
