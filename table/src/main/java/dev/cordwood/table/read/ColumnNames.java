package dev.cordwood.table.read;

import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.Decoding;
import dev.cordwood.table.cells.Words;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Finds columns by name, forgiving what spreadsheets and training libraries do to names.
public final class ColumnNames {
  private static final Pattern SPACE = Pattern.compile("[\\s\\u00A0]");
  private static final Pattern UNLIKE_IDENTIFIER = Pattern.compile("^(?=[0-9])|[^\\p{L}\\p{N}_+]");
  private static final int MAX_COMPARED = 100;

  private final List<String> names;
  private final Map<String, List<Integer>> exact = new HashMap<>();
  private final Map<String, List<Integer>> trimmed = new HashMap<>();
  private final Map<String, List<Integer>> loose = new HashMap<>();
  private final Map<String, List<Integer>> identifiers = new HashMap<>();

  /// `rawNames` are the same with their padding.
  public ColumnNames(List<String> names, List<String> rawNames) {
    this.names = names;
    for (int column = 0; column < names.size(); column++) {
      String raw = rawNames.get(column);
      exact.computeIfAbsent(raw, absent -> new ArrayList<>()).add(column);
      trimmed.computeIfAbsent(names.get(column), absent -> new ArrayList<>()).add(column);
      String given = names.get(column).isEmpty() ? "Unnamed: " + column : raw;
      for (String key : keys(given)) {
        loose.computeIfAbsent(key, absent -> new ArrayList<>()).add(column);
      }
      Optional<String> identifier = identifierOf(given);
      if (identifier.isPresent()) {
        identifiers.computeIfAbsent(identifier.get(), absent -> new ArrayList<>()).add(column);
      }
    }
  }

  /// The loose form of what skl2onnx makes of a name: `hours_per_week` of `hours-per-week`, and
  /// `_2nd` of `2nd`. Empty for a name that it leaves as it is.
  public static Optional<String> identifierOf(String name) {
    Matcher unlike = UNLIKE_IDENTIFIER.matcher(name);
    return unlike.find() ? Optional.of(underscored(unlike.replaceAll("_"))) : Optional.empty();
  }

  /// The loose forms of a name: with and without its padding, and in each likely encoding when that
  /// is not known.
  public static List<String> keys(String name) {
    if (isPlain(name)) {
      return List.of(name.toLowerCase(Locale.ROOT).replace(' ', '_'));
    }
    return Decoding.readings(name).stream()
        .flatMap(reading -> Stream.of(key(Cells.trim(reading)), underscored(reading)))
        .distinct()
        .toList();
  }

  public List<Integer> matching(String name) {
    List<Integer> found = exact.getOrDefault(name, trimmed.get(name));
    if (found != null) {
      return found;
    }
    String key = key(name);
    return loose.getOrDefault(key, identifiers.getOrDefault(key, List.of()));
  }

  /// What to add to a message that a name is missing.
  public String hint(String missing) {
    if (names.isEmpty()) {
      return ", as it has no header";
    }
    String wanted = key(missing);
    String nearest =
        Collections.min(names, Comparator.comparingInt(name -> distance(key(name), wanted)));
    return "; the nearest is "
        + Words.quote(nearest)
        + (Decoding.isUndecoded(nearest) ? ", which " + Decoding.NOT_UTF_8 : "");
  }

  /// Most names are ASCII without padding, and a wide table or request has many.
  private static boolean isPlain(String name) {
    for (int at = 0; at < name.length(); at++) {
      if (name.charAt(at) < ' ' || name.charAt(at) > '~') {
        return false;
      }
    }
    return !name.startsWith(" ") && !name.endsWith(" ");
  }

  private static String key(String name) {
    return underscored(name.strip());
  }

  /// LightGBM stores spaces in names as underscores, those around a name too.
  private static String underscored(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    return SPACE.matcher(plain).replaceAll("_");
  }

  /// The edit distance between the starts of two names.
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, Math.min(b.length(), MAX_COMPARED)).toArray();
    for (int i = 0; i < Math.min(a.length(), MAX_COMPARED); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[row.length - 1];
  }
}
