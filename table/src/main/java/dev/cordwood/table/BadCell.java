package dev.cordwood.table;

/// A cell cannot be read. Whoever knows its place turns this into a [TableException].
final class BadCell extends RuntimeException {
  private static final long serialVersionUID = 1;

  BadCell(String cell, String problem) {
    super(Words.quote(cell) + " " + problem);
  }
}
