package dev.cordwood.table.read;

import dev.cordwood.table.LabelLookup;

/// One column to read, and how: what a `Field` stands for.
///
/// @param labels used only for the kind `LABEL`
public record ColumnRead(int column, Kind kind, LabelLookup labels) {
  public enum Kind {
    NUMBER,
    LABEL,
    TEXT
  }

  ColumnRead at(int otherColumn) {
    return new ColumnRead(otherColumn, kind, labels);
  }

  public static ColumnRead number(int column) {
    return new ColumnRead(column, Kind.NUMBER, unused -> Double.NaN);
  }

  public static ColumnRead text(int column) {
    return new ColumnRead(column, Kind.TEXT, unused -> Double.NaN);
  }
}
