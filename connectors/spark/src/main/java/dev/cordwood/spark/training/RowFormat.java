package dev.cordwood.spark.training;

import dev.cordwood.spark.rows.FeatureReader;
import dev.cordwood.spark.rows.NumberColumn;
import dev.cordwood.spark.rows.PackedReader;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/// The fields of a training row: the features, the label, and the weight if there is one.
public record RowFormat(List<StructField> features, StructField label, @Nullable StructField weight)
    implements Serializable {
  private static final int BATCH_VALUES = 1 << 18;

  /// Checks the types.
  ///
  /// @throws IllegalArgumentException if a column holds no numbers
  public RowFormat {
    features = List.copyOf(features);
    FeatureReader unused = reader(features, features.size());
    NumberColumn unusedLabel = NumberColumn.single(label, 0);
    if (weight != null) {
      NumberColumn unusedWeight = NumberColumn.single(weight, 0);
    }
  }

  /// In the order in which a row must have them.
  public List<StructField> fields() {
    return Stream.concat(
            features.stream(), Stream.concat(Stream.of(label), Stream.ofNullable(weight)))
        .toList();
  }

  /// Whether one column holds all features.
  boolean isPacked() {
    return PackedReader.reads(types(features));
  }

  /// The number of features in a row, or 0 if its vector is null.
  int width(InternalRow row) {
    if (!isPacked()) {
      return features.size();
    }
    return row.isNullAt(0) ? 0 : PackedReader.width(row, 0, features.getFirst().dataType());
  }

  NumberColumn labels() {
    return NumberColumn.single(label, features.size());
  }

  /// Hands a partition's rows to `consumer`, a batch at a time. A batch lasts for that call.
  void read(int partition, Iterator<InternalRow> rows, Schema schema, Consumer<Dataset> consumer) {
    int width = schema.featureCount();
    FeatureReader reader = reader(features, width);
    NumberColumn labels = labels();
    NumberColumn weights = weight == null ? null : NumberColumn.single(weight, features.size() + 1);
    float[] targets = new float[Math.ceilDiv(BATCH_VALUES, width)];
    float[] shares = new float[targets.length];
    double[] values = new double[targets.length * width];
    for (long done = 0; rows.hasNext(); done += targets.length) {
      try {
        int count = 0;
        for (; count < targets.length && rows.hasNext(); count++) {
          InternalRow row = rows.next();
          reader.read(row, values, count * width);
          targets[count] = (float) labels.number(row);
          shares[count] = weights == null ? 1 : (float) weights.weight(row);
        }
        double[] filled = count < targets.length ? Arrays.copyOf(values, count * width) : values;
        Dataset batch = Dataset.of(filled, width, Arrays.copyOf(targets, count)).withSchema(schema);
        consumer.accept(weights == null ? batch : batch.withWeights(Arrays.copyOf(shares, count)));
      } catch (IllegalArgumentException unusable) {
        // The trainer counts rows within a batch.
        DataException placed =
            new DataException(
                "partition %d%s: %s"
                    .formatted(
                        partition,
                        done == 0 ? "" : ", after its first " + done + " rows",
                        unusable.getMessage()));
        placed.initCause(unusable);
        throw placed;
      }
    }
  }

  private static FeatureReader reader(List<StructField> features, int width) {
    return FeatureReader.ofNumbers(
        features.stream().map(StructField::name).toList(), types(features), width);
  }

  private static List<DataType> types(List<StructField> fields) {
    return fields.stream().map(StructField::dataType).toList();
  }
}
