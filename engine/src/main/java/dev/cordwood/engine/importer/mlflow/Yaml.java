package dev.cordwood.engine.importer.mlflow;

import dev.cordwood.engine.model.Refusal;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// A value in the YAML that MLflow writes: block mappings, and scalars in any style. Only what is
/// asked for is parsed, so the rest may be any YAML. There are no aliases or tags to expand.
///
/// @param head what follows the value's key on that line
/// @param body the lines below the key that belong to the value
record Yaml(String head, List<String> body) {
  private static final Pattern KEY =
      Pattern.compile("['\"]?(.*?)['\"]?:(?: (.*))?", Pattern.DOTALL);
  private static final String ESCAPES = "0abtnvfre \"/\\N_LP";
  private static final String ESCAPED = "\0\007\b\t\n\013\f\r\033 \"/\\\u0085\u00A0\u2028\u2029";

  static Yaml of(String text) {
    return new Yaml("", text.lines().toList());
  }

  /// The entries of a mapping; none if it is anything else.
  Map<String, Yaml> fields() {
    Map<String, Yaml> fields = new LinkedHashMap<>();
    int at = 0;
    while (at < body.size()) {
      String line = body.get(at++);
      Matcher entry = KEY.matcher(line.strip());
      if (!isBlank(line) && entry.matches()) {
        int start = at;
        while (at < body.size() && continues(body.get(at), indentOf(line))) {
          at++;
        }
        String rest = entry.group(2) == null ? "" : entry.group(2).strip();
        fields.put(entry.group(1), new Yaml(rest, body.subList(start, at)));
      }
    }
    return fields;
  }

  /// A scalar, with its lines folded. Null is the text `null`.
  String text() {
    if (head.matches("[|>][+-]?\\d?[+-]?( +#.*)?")) {
      String separator = head.startsWith("|") ? "\n" : " ";
      return String.join(separator, body.stream().map(String::strip).toList()).strip();
    }
    String text = folded().strip();
    if (text.startsWith("'")) {
      return quoted(text, '\'').replace("''", "'");
    }
    if (text.startsWith("\"")) {
      return unescaped(quoted(text, '"'));
    }
    int comment = text.indexOf(" #");
    return comment < 0 ? text : text.substring(0, comment).strip();
  }

  /// A line break becomes a space, unless a backslash within double quotes takes it away.
  private String folded() {
    StringBuilder text = new StringBuilder(head);
    for (String line : body) {
      int backslashes = 0;
      while (backslashes < text.length() && text.charAt(text.length() - 1 - backslashes) == '\\') {
        backslashes++;
      }
      if (backslashes % 2 == 1 && text.charAt(0) == '"') {
        text.setLength(text.length() - 1);
      } else if (!text.isEmpty()) {
        text.append(' ');
      }
      text.append(line.strip());
    }
    return text.toString();
  }

  private static String quoted(String text, char quote) {
    for (int at = 1; at < text.length(); at++) {
      boolean escapes = quote == '"' ? text.charAt(at) == '\\' : text.startsWith("''", at);
      if (escapes) {
        at++;
      } else if (text.charAt(at) == quote) {
        return text.substring(1, at);
      }
    }
    throw Refusal.damaged("a quoted value has no end");
  }

  private static String unescaped(String text) {
    StringBuilder plain = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) != '\\') {
        plain.append(text.charAt(at));
        continue;
      }
      char kind = text.charAt(++at);
      int digits = kind == 'x' ? 2 : kind == 'u' ? 4 : kind == 'U' ? 8 : 0;
      try {
        plain.appendCodePoint(
            digits == 0
                ? ESCAPED.charAt(ESCAPES.indexOf(kind))
                : HexFormat.fromHexDigits(text, at + 1, at + 1 + digits));
      } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
        throw Refusal.damaged("a quoted value has an invalid escape");
      }
      at += digits;
    }
    return plain.toString();
  }

  /// A list's items may stand as far left as its key.
  private static boolean continues(String line, int indent) {
    return line.isBlank()
        || indentOf(line) > indent
        || (indentOf(line) == indent && line.startsWith("- ", indent));
  }

  private static boolean isBlank(String line) {
    return line.isBlank() || line.strip().startsWith("#");
  }

  private static int indentOf(String line) {
    return line.length() - line.stripLeading().length();
  }
}
