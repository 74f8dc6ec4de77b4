package dev.cordwood.data.model;

import dev.cordwood.data.InputException;
import dev.cordwood.table.Table;

/// A model cannot take one row of a batch.
public final class RefusedRow extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final int row;
  private final String problem;

  /// `row` counts from 1.
  RefusedRow(int row, String problem) {
    super("row " + row + ": " + problem);
    this.row = row;
    this.problem = problem;
  }

  /// The same, for a batch that had `earlierRows` before it in a table.
  public InputException in(Table table, long earlierRows) {
    return new InputException(table.name() + ", data row " + (earlierRows + row) + ": " + problem);
  }
}
