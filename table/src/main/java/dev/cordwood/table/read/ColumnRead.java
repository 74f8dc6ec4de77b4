package dev.cordwood.table.read;

import dev.cordwood.table.LabelLookup;
import dev.cordwood.table.cells.CellFormat;
import org.jspecify.annotations.Nullable;

/// One column to read, and how: what a `Field` stands for.
///
/// @param labels used only for the kind `LABEL`
/// @param format how a `NUMBER` is known to be written, if it is
public record ColumnRead(int column, Kind kind, LabelLookup labels, @Nullable CellFormat format) {
  public enum Kind {
    NUMBER,
    LABEL,
    TEXT
  }

  ColumnRead at(int otherColumn) {
    return new ColumnRead(otherColumn, kind, labels, format);
  }

  public static ColumnRead number(int column) {
    return formatted(column, null);
  }

  public static ColumnRead formatted(int column, @Nullable CellFormat format) {
    return new ColumnRead(column, Kind.NUMBER, unused -> Double.NaN, format);
  }

  public static ColumnRead text(int column) {
    return new ColumnRead(column, Kind.TEXT, unused -> Double.NaN, null);
  }
}
