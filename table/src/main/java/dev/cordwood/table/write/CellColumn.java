package dev.cordwood.table.write;

import dev.cordwood.table.read.StoredCells;
import org.jspecify.annotations.Nullable;

/// An output column that is not a number of the results: a kept column, or a label.
///
/// @param kind what its text stands for
/// @param storedType the type that it keeps instead, if it does
public record CellColumn(String name, Kind kind, StoredCells.@Nullable Type storedType) {
  public enum Kind {
    TEXT,
    INTEGER,
    BYTES
  }
}
