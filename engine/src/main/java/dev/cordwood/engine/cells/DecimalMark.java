package dev.cordwood.engine.cells;

/// What is known of a file's decimal mark.
public enum DecimalMark {
  POINT,
  COMMA,
  /// Nothing has shown it yet, and the delimiter suggests neither.
  UNKNOWN,
  /// Nothing has shown it yet, but `1.234` may mean thousands in a file with semicolons.
  UNKNOWN_EUROPEAN
}
