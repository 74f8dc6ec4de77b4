package dev.cordwood.table.cells;

/// A cell cannot be read. Whoever knows its place turns this into a `TableException`.
public final class BadCell extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadCell(String cell, String problem) {
    super(Words.quote(cell) + " " + problem);
  }

  /// For a cell that has no text to show.
  public BadCell(String problem) {
    super(problem);
  }
}
