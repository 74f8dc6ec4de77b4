package dev.cordwood.engine.model;

/// A row of a call fails a [RowCheck] that refuses it.
public final class InvalidRowException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final int row;
  private final String problem;

  /// `row` counts from 0.
  public InvalidRowException(int row, String problem) {
    super("row " + row + ": " + problem);
    this.row = row;
    this.problem = problem;
  }

  public int row() {
    return row;
  }

  public String problem() {
    return problem;
  }
}
