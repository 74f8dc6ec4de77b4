package dev.cordwood.table.read;

import dev.cordwood.table.Field;
import dev.cordwood.table.cells.CellFormat;
import org.jspecify.annotations.Nullable;

/// One column to read, and how: what a [Field] stands for.
///
/// @param labels used only for the kind `LABEL`
/// @param format how a `NUMBER` is known to be written, if it is
/// @param isPlain whether dates, money and percentages are errors, unless the options declare the
///   column to be numeric
public record ColumnRead(
    int column, Kind kind, LabelLookup labels, @Nullable CellFormat format, boolean isPlain) {
  public enum Kind {
    NUMBER,
    LABEL,
    TEXT
  }

  ColumnRead at(int otherColumn) {
    return new ColumnRead(otherColumn, kind, labels, format, isPlain);
  }

  public static ColumnRead number(int column) {
    return formatted(column, null);
  }

  /// Numbers that are known to be written so, and need no warning.
  public static ColumnRead formatted(int column, @Nullable CellFormat format) {
    return new ColumnRead(column, Kind.NUMBER, unused -> Double.NaN, format, false);
  }

  public static ColumnRead plainNumber(int column) {
    return new ColumnRead(column, Kind.NUMBER, unused -> Double.NaN, null, true);
  }

  /// Reads labels by a model's own rule, which sees each cell as it is, an empty one too. A cell
  /// that it does not know is tried again without padding that its whole column has. Null is NaN.
  public static ColumnRead label(int column, LabelLookup labels) {
    return new ColumnRead(column, Kind.LABEL, labels, null, false);
  }

  public static ColumnRead text(int column) {
    return new ColumnRead(column, Kind.TEXT, unused -> Double.NaN, null, false);
  }

  public Field asField() {
    return TableAccess.get().fieldOf(this);
  }
}
