package dev.cordwood.spark.rows;

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;

/// A number with `fill` in the place of a null, of NaN and of `marker`.
record ImputingReader(CellReader plain, double marker, double fill) implements CellReader {
  @Override
  public double present(SpecializedGetters fields, int ordinal) {
    double value = plain.present(fields, ordinal);
    return value == marker || Double.isNaN(value) ? fill : value;
  }

  @Override
  public double absent() {
    return fill;
  }
}
