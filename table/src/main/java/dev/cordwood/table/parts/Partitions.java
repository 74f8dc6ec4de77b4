package dev.cordwood.table.parts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.TableException;
import dev.cordwood.table.parts.PartFiles.Part;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The columns that Hive's layout keeps in the names of folders, as in `year=2026/plan=pro/`.
final class Partitions {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,17}");

  final List<String> names;

  private final List<Part> parts;

  /// The cells that all parts share, from the path of the table's folder.
  private final Map<String, String> above;

  /// @throws TableException if the parts are not all partitioned by the same columns
  Partitions(List<Part> parts) {
    this.parts = parts;
    this.above = Map.of();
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

  private Partitions(List<Part> parts, List<String> names, Map<String, String> above) {
    this.parts = parts;
    this.names = names;
    this.above = above;
  }

  /// Adds the `wanted` partitions that the path of the table's own folder names, as when one day's
  /// folder is scored. The others stay out, so that a table's columns do not depend on where it is.
  Partitions withThoseAbove(Path folder, List<String> wanted) {
    Map<String, String> found = new LinkedHashMap<>();
    for (Path name : folder.toAbsolutePath().normalize()) {
      addCell(name.toString(), found);
    }
    found.keySet().removeIf(key -> PartSurvey.notAmong(List.of(key), wanted).equals(wanted));
    return new Partitions(
        parts, Stream.concat(names.stream(), found.keySet().stream()).toList(), found);
  }

  /// Null where the value is missing.
  @Nullable String value(Part part, String name) {
    String cell = above.containsKey(name) ? above.get(name) : cells(part).get(name);
    return NULL.equals(cell) ? null : cell;
  }

  /// One for each part, empty where it is missing.
  List<String> values(String name) {
    return parts.stream().map(part -> Objects.requireNonNullElse(value(part, name), "")).toList();
  }

  boolean holdsIntegers(String name) {
    return parts.stream()
        .map(part -> value(part, name))
        .allMatch(cell -> cell == null || INTEGER.matcher(cell).matches());
  }

  private static String keys(Part part) {
    return cells(part).isEmpty() ? "nothing" : String.join(", ", cells(part).keySet());
  }

  private static Map<String, String> cells(Part part) {
    Map<String, String> cells = new LinkedHashMap<>();
    String[] names = part.name().split("/", -1);
    for (int folder = 0; folder < names.length - 1; folder++) {
      addCell(names[folder], cells);
    }
    return cells;
  }

  private static void addCell(String folder, Map<String, String> cells) {
    int equals = folder.indexOf('=');
    if (equals > 0) {
      cells.put(unescaped(folder.substring(0, equals)), unescaped(folder.substring(equals + 1)));
    }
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
