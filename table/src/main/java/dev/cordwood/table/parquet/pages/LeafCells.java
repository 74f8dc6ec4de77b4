package dev.cordwood.table.parquet.pages;

import java.util.Arrays;

/// The entries of one leaf for some rows: their levels, and the values of those that have one.
/// Levels that a leaf's schema fixes at 0 are not stored.
public final class LeafCells {
  public final LeafValues values = new LeafValues();
  int[] definitions = {};
  int[] repetitions = {};
  int entryCount;
  private boolean hasDefinitions;
  private boolean hasRepetitions;

  /// Rows that are null at the top, of a leaf at any depth.
  public static LeafCells nulls(int rowCount) {
    LeafCells cells = new LeafCells();
    cells.reserve(rowCount, true, true);
    cells.entryCount = rowCount;
    return cells;
  }

  public int entryCount() {
    return entryCount;
  }

  public int definition(int entry) {
    return hasDefinitions ? definitions[entry] : 0;
  }

  public int repetition(int entry) {
    return hasRepetitions ? repetitions[entry] : 0;
  }

  /// The entry after the last of the row that starts at `first`.
  public int rowEnd(int first) {
    int end = first + 1;
    while (hasRepetitions && end < entryCount && repetitions[end] != 0) {
      end++;
    }
    return end;
  }

  /// How many entries of a range have a definition level.
  public int countAt(int level, int first, int end) {
    int count = 0;
    for (int entry = first; entry < end; entry++) {
      count += definition(entry) == level ? 1 : 0;
    }
    return count;
  }

  /// Adds an entry of a leaf that is not repeated. Its value, if it has one, goes to [#values].
  public void addEntry(int definition) {
    reserve(1, true, false);
    definitions[entryCount++] = definition;
  }

  void clear() {
    entryCount = 0;
    values.count = 0;
  }

  void reserve(int more, boolean withDefinitions, boolean withRepetitions) {
    hasDefinitions = withDefinitions;
    hasRepetitions = withRepetitions;
    if (withDefinitions && more > definitions.length - entryCount) {
      definitions =
          Arrays.copyOf(definitions, LeafValues.grown(entryCount, more, 4 * Integer.BYTES));
    }
    if (withRepetitions && more > repetitions.length - entryCount) {
      repetitions =
          Arrays.copyOf(repetitions, LeafValues.grown(entryCount, more, 4 * Integer.BYTES));
    }
  }
}
