package dev.cordwood.spark.training;

import dev.cordwood.spark.rows.FeatureReader;
import dev.cordwood.spark.rows.NumberColumn;
import dev.cordwood.spark.rows.PackedReader;
import dev.cordwood.trainer.DataException;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/// The fields of a training row, in their order. Those that are null are left out.
///
/// @param label one target, or a vector or array of several
/// @param group the row's query
/// @param validation whether the row is held out to validate on
public record RowFormat(
    List<StructField> features,
    StructField label,
    @Nullable StructField weight,
    @Nullable StructField group,
    @Nullable StructField validation)
    implements Serializable {
  /// Checks the types.
  ///
  /// @throws IllegalArgumentException if a column's does not suit its job
  public RowFormat {
    features = List.copyOf(features);
    FeatureReader unusedReader = reader(features, features.size());
    NumberColumn unusedLabels = NumberColumn.any(label, 0);
    if (weight != null) {
      NumberColumn unusedWeights = NumberColumn.single(weight, 0);
    }
    if (group != null
        && !(group.dataType() instanceof NumericType || group.dataType() instanceof StringType)) {
      throw unsuitable(group, "numbers or strings that name queries");
    }
    if (validation != null && !(validation.dataType() instanceof BooleanType)) {
      throw unsuitable(validation, "booleans that mark the validation rows");
    }
  }

  /// Whether the label is a vector or an array.
  public boolean hasSeveralTargets() {
    return PackedReader.reads(List.of(label.dataType()));
  }

  List<StructField> fields() {
    return Stream.concat(
            features.stream(), Stream.of(label, weight, group, validation).filter(Objects::nonNull))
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

  FeatureReader reader(int width) {
    return reader(features, width);
  }

  NumberColumn labels() {
    return NumberColumn.any(label, features.size());
  }

  @Nullable NumberColumn weights() {
    return weight == null ? null : NumberColumn.single(weight, features.size() + 1);
  }

  /// The name of a row's query, which is empty without such a column.
  String query(InternalRow row) {
    if (group == null) {
      return "";
    }
    int ordinal = present(row, features.size() + (weight == null ? 1 : 2), group);
    return row.get(ordinal, group.dataType()).toString();
  }

  boolean isHeldOut(InternalRow row) {
    return validation != null && row.getBoolean(present(row, row.numFields() - 1, validation));
  }

  private static int present(InternalRow row, int ordinal, StructField field) {
    if (row.isNullAt(ordinal)) {
      throw new DataException(
          "column '" + field.name() + "' holds a null; drop those rows or fill it");
    }
    return ordinal;
  }

  private static IllegalArgumentException unsuitable(StructField field, String wanted) {
    return new IllegalArgumentException(
        "column '%s' takes %s, and was given %s"
            .formatted(field.name(), wanted, field.dataType().simpleString()));
  }

  private static FeatureReader reader(List<StructField> features, int width) {
    return FeatureReader.ofNumbers(
        features.stream().map(StructField::name).toList(), types(features), width);
  }

  private static List<DataType> types(List<StructField> fields) {
    return fields.stream().map(StructField::dataType).toList();
  }
}
