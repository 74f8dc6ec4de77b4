package dev.cordwood.table.cells;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Spells text as a cell of CSV, which no spreadsheet runs as a formula.
public final class CsvText {
  private static final Pattern FORMULA =
      Pattern.compile("[\t\r]|\\s*[-+=@\uFF0D\uFF0B\uFF1D\uFF20]");
  private static final Pattern SIGNS = Pattern.compile("[-+]*+");

  /// Spreadsheets in some countries split at semicolons, and could start a formula after one.
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\t\"\r\n]");

  private CsvText() {}

  /// A number or a marker, such as `-inf` or `-1,234.5`, is no formula, and must read back.
  private static boolean isValue(String trimmed) {
    return NumberParser.looksNumeric(trimmed)
        || NumberParser.isMissing(trimmed)
        || SIGNS.matcher(trimmed).matches();
  }

  /// Most ids and labels are, and are spared the patterns.
  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (i == 0 ? !Character.isLetterOrDigit(c) : c < ' ' || c == ',' || c == ';' || c == '"') {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /// Null is an empty cell.
  public static String of(@Nullable String text) {
    if (text == null) {
      return "";
    }
    if (isPlain(text)) {
      return text;
    }
    boolean formula = FORMULA.matcher(text).lookingAt() && !isValue(Cells.trim(text));
    String safe = formula ? "'" + text : text;
    return safe.isEmpty() || NEEDS_QUOTES.matcher(safe).find()
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }
}
