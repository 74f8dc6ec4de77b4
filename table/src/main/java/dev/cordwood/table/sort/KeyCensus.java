package dev.cordwood.table.sort;

import dev.cordwood.table.cells.Words;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/// Counts the kinds of cell in a sort key's column, to warn of an order that may not be the one
/// that was meant.
public final class KeyCensus {
  /// Such as `$12.50`, `7 kg`, `45%` or `31/01/2026 9:30 PM`.
  private static final Pattern NUMBER_LIKE =
      Pattern.compile("[^\\p{L}\\d]{0,2}\\d[-+\\d.,:/ T]*+\\D{0,8}");

  /// Such as `31-Jan-26` or `January 31, 2026`.
  private static final Pattern SPELLED_DATE =
      Pattern.compile("\\d\\d?[-. ]+\\p{L}{3,9}[-., ]+\\d\\d.*|\\p{L}{3,9}\\.? \\d\\d?,? \\d{4}.*");

  private record Seen(long count, String example) {
    Seen plus(Seen later) {
      return new Seen(count + later.count, example);
    }
  }

  private final Map<CellKind, Seen> seen = new EnumMap<>(CellKind.class);

  void count(CellKind kind, String cell) {
    seen.merge(kind, new Seen(1, cell), Seen::plus);
  }

  public void add(KeyCensus later) {
    later.seen.forEach((kind, more) -> seen.merge(kind, more, Seen::plus));
  }

  /// Each goes on from the name of the column.
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    Map<String, Seen> byNoun = new LinkedHashMap<>();
    seen.forEach((kind, cells) -> byNoun.merge(kind.noun, cells, Seen::plus));
    Seen text = seen.get(CellKind.TEXT);
    if (byNoun.size() > 1) {
      StringJoiner kinds = new StringJoiner(" and ", "mixes ", "; each kind is sorted apart");
      byNoun.forEach(
          (noun, cells) ->
              kinds.add(Words.count(cells.count, noun) + " (" + Words.quote(cells.example) + ")"));
      warnings.add(kinds.toString());
    } else if (text != null
        && (NUMBER_LIKE.matcher(text.example).matches()
            || SPELLED_DATE.matcher(text.example).matches())) {
      warnings.add(
          "is sorted as text, since %s is no plain number or ISO 8601 date"
              .formatted(Words.quote(text.example)));
    }
    if (seen.containsKey(CellKind.LOCAL_DATE) && seen.containsKey(CellKind.ZONED_DATE)) {
      warnings.add("has dates with and without an offset; those without are taken as UTC");
    }
    return warnings;
  }
}
