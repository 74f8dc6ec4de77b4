package dev.cordwood.table.parts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.TableException;
import dev.cordwood.table.parts.PartFiles.Part;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The columns that Hive's layout keeps in the names of folders, as in `year=2026/plan=pro/`.
final class Partitions {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,17}");

  final List<String> names;

  private final List<Part> parts;

  /// @throws TableException if the parts are not all partitioned by the same columns
  Partitions(List<Part> parts) {
    this.parts = parts;
    Map<String, String> first = cells(parts.getFirst());
    this.names = List.copyOf(first.keySet());
    for (Part part : parts) {
      if (!cells(part).keySet().equals(first.keySet())) {
        throw new TableException(
            "the part %s is partitioned by %s, and %s by %s"
                .formatted(
                    part.file(), keys(part), parts.getFirst().file(), keys(parts.getFirst())));
      }
    }
  }

  /// Null where the value is missing.
  static @Nullable String value(Part part, String name) {
    String cell = cells(part).get(name);
    return NULL.equals(cell) ? null : cell;
  }

  boolean holdsIntegers(String name) {
    return parts.stream()
        .map(part -> cells(part).getOrDefault(name, NULL))
        .allMatch(cell -> cell.equals(NULL) || INTEGER.matcher(cell).matches());
  }

  private static String keys(Part part) {
    return cells(part).isEmpty() ? "nothing" : String.join(", ", cells(part).keySet());
  }

  private static Map<String, String> cells(Part part) {
    Map<String, String> cells = new LinkedHashMap<>();
    String[] names = part.name().split("/", -1);
    for (int folder = 0; folder < names.length - 1; folder++) {
      int equals = names[folder].indexOf('=');
      if (equals > 0) {
        cells.put(
            unescaped(names[folder].substring(0, equals)),
            unescaped(names[folder].substring(equals + 1)));
      }
    }
    return cells;
  }

  /// Unlike in a URL's query, a plus is itself, and so is a percent sign that starts no escape.
  private static String unescaped(String text) {
    return ESCAPES
        .matcher(text)
        .replaceAll(
            escapes ->
                Matcher.quoteReplacement(
                    new String(HexFormat.of().parseHex(escapes.group().replace("%", "")), UTF_8)));
  }
}
