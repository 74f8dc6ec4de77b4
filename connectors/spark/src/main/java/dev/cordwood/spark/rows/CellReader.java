package dev.cordwood.spark.rows;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.model.PipelineFacts;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/// Turns a field of a row, or an element of an array, into a feature's value.
@FunctionalInterface
interface CellReader {
  CellReader DOUBLE = SpecializedGetters::getDouble;
  CellReader FLOAT = SpecializedGetters::getFloat;

  /// For a field that is not null.
  double present(SpecializedGetters fields, int ordinal);

  /// For a field that is null.
  default double absent() {
    return Double.NaN;
  }

  @SuppressWarnings("ReferenceEquality") // Testing for the commonest cells lets them be inlined.
  static double read(CellReader cell, SpecializedGetters fields, int ordinal) {
    if (fields.isNullAt(ordinal)) {
      return cell.absent();
    } else if (cell == DOUBLE) {
      return fields.getDouble(ordinal);
    }
    return cell == FLOAT ? fields.getFloat(ordinal) : cell.present(fields, ordinal);
  }

  /// A column for one feature. Spark's imputer casts its fill to the column's type, so that a mean
  /// of 3.7 becomes 3 in a column of integers.
  static CellReader ofColumn(Forest forest, int feature, DataType type) {
    CellReader plain = of(forest, feature, type);
    return new PipelineFacts(forest)
        .imputation(feature)
        .filter(unused -> type instanceof NumericType && !(type instanceof DoubleType))
        .<CellReader>map(rule -> new ImputingReader(plain, rule.marker(), cast(rule.fill(), type)))
        .orElse(plain);
  }

  private static double cast(double value, DataType type) {
    return switch (type) {
      case FloatType unused -> (float) value;
      case DecimalType decimal ->
          BigDecimal.valueOf(value).setScale(decimal.scale(), RoundingMode.HALF_UP).doubleValue();
      default -> (double) (long) value;
    };
  }

  /// A label where the forest has labels for the feature, and else a number.
  static CellReader of(Forest forest, int feature, DataType type) {
    String name =
        forest.featureNames().isEmpty()
            ? "feature " + feature
            : "feature '" + forest.featureNames().get(feature) + "'";
    Optional<ValueFormat> format = forest.valueFormat(feature);
    if (format.isPresent()) {
      return formatted(name, format.get(), type);
    }
    if (type instanceof NullType || !forest.takesLabels(feature)) {
      return number(name, type);
    }
    if (!(type instanceof StringType
        || type instanceof BooleanType
        || type instanceof NumericType)) {
      throw new IllegalArgumentException(
          name + " takes labels, and was given " + type.simpleString() + "; cast it to string");
    }
    if (type instanceof StringType) {
      return (fields, ordinal) ->
          forest.categoryCodeOfText(feature, fields.getUTF8String(ordinal).toString());
    }
    boolean mayBeNaN = type instanceof DoubleType || type instanceof FloatType;
    return (fields, ordinal) -> {
      Object cell = fields.get(ordinal, type);
      return mayBeNaN && Double.isNaN(((Number) cell).doubleValue())
          ? Double.NaN
          : forest.categoryCode(feature, cell.toString());
    };
  }

  /// Spark holds a date as days, and a timestamp as microseconds.
  private static CellReader formatted(String name, ValueFormat format, DataType type) {
    if (type instanceof StringType) {
      return (fields, ordinal) -> format.read(fields.getUTF8String(ordinal).toString());
    }
    if (format.isDate() && type instanceof DateType) {
      return (fields, ordinal) -> (double) TimeUnit.DAYS.toSeconds(fields.getInt(ordinal));
    }
    if (format.isDate() && (type instanceof TimestampType || type instanceof TimestampNTZType)) {
      return (fields, ordinal) -> {
        long micros = fields.getLong(ordinal);
        return (double) Math.floorDiv(micros, 1_000_000) + Math.floorMod(micros, 1_000_000) / 1e6;
      };
    }
    CellReader plain = number(name, type);
    return (fields, ordinal) -> format.read(plain.present(fields, ordinal));
  }

  static CellReader number(String name, DataType type) {
    return switch (type) {
      case DoubleType unused -> DOUBLE;
      case FloatType unused -> FLOAT;
      case IntegerType unused -> SpecializedGetters::getInt;
      case LongType unused -> (fields, ordinal) -> (double) fields.getLong(ordinal);
      case ShortType unused -> SpecializedGetters::getShort;
      case ByteType unused -> SpecializedGetters::getByte;
      case BooleanType unused -> (fields, ordinal) -> fields.getBoolean(ordinal) ? 1 : 0;
      case DecimalType decimal ->
          (fields, ordinal) ->
              fields.getDecimal(ordinal, decimal.precision(), decimal.scale()).toDouble();
      case NullType unused -> (unusedRow, unusedOrdinal) -> Double.NaN;
      default ->
          throw new IllegalArgumentException(
              name + " takes numbers, and was given " + type.simpleString());
    };
  }
}
