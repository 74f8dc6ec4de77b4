package dev.cordwood.table.text;

import dev.cordwood.table.cells.JsonLiterals;
import dev.cordwood.table.read.StoredCells;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// A column of JSON values as text. Written as JSON again, a number is still a number.
final class JsonCells implements StoredCells {
  private final @Nullable String[] texts;
  private final BitSet unquoted = new BitSet();

  /// All are null at first.
  JsonCells(int rowCount) {
    this.texts = new String[rowCount];
  }

  void set(int row, String text, boolean isString) {
    texts[row] = text;
    // Infinity is read, but is no valid JSON.
    unquoted.set(row, !isString && !text.contains("I"));
  }

  @Override
  public @Nullable String text(int row) {
    return texts[row];
  }

  @Override
  public void appendJson(int row, StringBuilder json) {
    String text = texts[row];
    if (text == null || unquoted.get(row)) {
      json.append(text);
    } else {
      JsonLiterals.appendString(text, json);
    }
  }
}
