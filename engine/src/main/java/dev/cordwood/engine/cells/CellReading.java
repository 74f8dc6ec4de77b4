package dev.cordwood.engine.cells;

import dev.cordwood.engine.ValueFormat;

/// A cell's value, and how it was written.
///
/// @param format as much as this cell shows of its column's
/// @param kind what such cells are called, such as `day-first dates` or `amounts in $`
public record CellReading(double value, ValueFormat format, String kind) {
  public static final String PERCENTAGES = "percentages";
}
