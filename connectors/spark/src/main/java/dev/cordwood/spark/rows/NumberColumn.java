package dev.cordwood.spark.rows;

import dev.cordwood.trainer.DataException;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;

/// A column of labels, weights or predictions, where nothing may be missing.
public final class NumberColumn {
  private final String name;
  private final DataType type;
  private final int ordinal;
  private final boolean packed;
  private final CellReader cell;

  /// A column with one number a row.
  ///
  /// @throws IllegalArgumentException if the column does not hold one number a row
  public static NumberColumn single(StructField field, int ordinal) {
    return new NumberColumn(field, ordinal, false);
  }

  /// Also takes a vector or an array.
  public static NumberColumn any(StructField field, int ordinal) {
    return new NumberColumn(field, ordinal, PackedReader.reads(List.of(field.dataType())));
  }

  private NumberColumn(StructField field, int ordinal, boolean packed) {
    this.name = "column '" + field.name() + "'";
    this.type = field.dataType();
    this.ordinal = ordinal;
    this.packed = packed;
    this.cell = packed ? CellReader.DOUBLE : CellReader.number(name, type);
  }

  /// The value of a [#single] column.
  ///
  /// @throws DataException if it is null or not finite
  public double number(InternalRow row) {
    requirePresent(row);
    return finite(CellReader.read(cell, row, ordinal));
  }

  /// As [#number], for a weight, which is not negative either.
  public double weight(InternalRow row) {
    double weight = number(row);
    if (weight < 0) {
      throw new DataException(name + " holds " + weight + ", and a weight must be 0 or more");
    }
    return weight;
  }

  /// A row's values.
  ///
  /// @throws DataException if one is null or not finite
  public double[] numbers(InternalRow row) {
    if (!packed) {
      return new double[] {number(row)};
    }
    requirePresent(row);
    double[] values = new double[PackedReader.width(row, ordinal, type)];
    new PackedReader(type, ordinal, values.length).read(row, values, 0);
    for (double value : values) {
      finite(value);
    }
    return values;
  }

  /// Writes a row's `count` values to `into`, starting at `at`.
  ///
  /// @throws DataException if one is null or not finite, or the row has another number of them
  public void read(InternalRow row, float[] into, int at, int count) {
    if (!packed) {
      into[at] = (float) number(row);
      return;
    }
    double[] values = numbers(row);
    if (values.length != count) {
      throw new DataException(
          "%s holds %d values in one row, and %d in another".formatted(name, values.length, count));
    }
    for (int i = 0; i < count; i++) {
      into[at + i] = (float) values[i];
    }
  }

  private void requirePresent(InternalRow row) {
    if (row.isNullAt(ordinal)) {
      throw new DataException(name + " holds a null; drop those rows or fill it");
    }
  }

  private double finite(double value) {
    if (!Double.isFinite(value)) {
      throw new DataException(name + " holds " + value + "; drop those rows or fill it");
    }
    return value;
  }
}
