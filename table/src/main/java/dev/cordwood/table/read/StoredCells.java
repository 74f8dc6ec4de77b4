package dev.cordwood.table.read;

import org.jspecify.annotations.Nullable;

/// One column of a batch as a typed file stores it. A cell becomes text only when it is asked for,
/// and a writer of the same format can copy it without that.
public interface StoredCells {
  /// Such a column's type, which only its own format looks into.
  interface Type {}

  @Nullable String text(int row);

  void appendJson(int row, StringBuilder json);
}
