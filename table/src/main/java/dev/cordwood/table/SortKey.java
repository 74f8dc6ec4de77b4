package dev.cordwood.table;

import static java.util.Objects.requireNonNull;

import dev.cordwood.table.sort.KeyRule;

/// One column to sort by, and how. Immutable: each `with` method returns a changed copy.
public final class SortKey {
  /// What a column's cells are taken for.
  public enum Type {
    /// Each cell is what it looks like. Ascending, numbers come first, then dates, then times of
    /// day, then text.
    AUTO,
    /// Numbers, compared exactly however many digits they have. Any other cell is an error.
    NUMBER,
    /// ISO 8601 dates and times, in time order. Any other cell is an error.
    TIME,
    /// Text, in the order of its code points. Only a blank cell is missing.
    TEXT
  }

  final KeyRule rule;

  private SortKey(int column, boolean descending, Type type, boolean missingFirst) {
    if (column < 0) {
      throw new IllegalArgumentException("columns count from 0, so there is none at " + column);
    }
    this.rule = new KeyRule(column, descending, type, missingFirst);
  }

  /// Puts the smallest value first, and missing values last.
  public static SortKey ascending(int column) {
    return new SortKey(column, false, Type.AUTO, false);
  }

  /// Puts the largest value first, and missing values last.
  public static SortKey descending(int column) {
    return new SortKey(column, true, Type.AUTO, false);
  }

  /// Says what the cells are. The default is [Type#AUTO].
  public SortKey withType(Type type) {
    return new SortKey(rule.column(), rule.descending(), requireNonNull(type), rule.missingFirst());
  }

  /// Whether missing values come before all others, in either direction.
  public SortKey withMissingFirst(boolean missingFirst) {
    return new SortKey(rule.column(), rule.descending(), rule.type(), missingFirst);
  }
}
