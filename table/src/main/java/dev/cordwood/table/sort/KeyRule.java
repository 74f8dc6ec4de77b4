package dev.cordwood.table.sort;

import dev.cordwood.table.SortKey;

/// What a [SortKey] stands for.
public record KeyRule(int column, boolean descending, SortKey.Type type, boolean missingFirst) {
  public KeyRule at(int otherColumn) {
    return new KeyRule(otherColumn, descending, type, missingFirst);
  }
}
