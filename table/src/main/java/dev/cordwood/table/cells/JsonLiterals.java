package dev.cordwood.table.cells;

import java.util.HexFormat;

/// Writes cells as JSON values.
public final class JsonLiterals {
  private JsonLiterals() {}

  public static void appendString(String text, StringBuilder json) {
    json.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '"', '\\' -> json.append('\\').append(c);
        case '\n' -> json.append("\\n");
        case '\r' -> json.append("\\r");
        case '\t' -> json.append("\\t");
        default -> {
          // Some readers of JSON Lines also end a line at Unicode's own separators.
          if (c < ' ' || c == '\u0085' || c == '\u2028' || c == '\u2029') {
            json.append("\\u").append(HexFormat.of().toHexDigits(c));
          } else {
            json.append(c);
          }
        }
      }
    }
    json.append('"');
  }

  /// JSON has no such numbers. NaN is missing, and the others are words that our reader takes.
  public static String ofNonFinite(double value) {
    if (Double.isNaN(value)) {
      return "null";
    }
    return value > 0 ? "\"Infinity\"" : "\"-Infinity\"";
  }
}
