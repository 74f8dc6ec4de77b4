package dev.cordwood.engine.importer.xgboost;

import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/// The features of a dump, which shows only the names that its splits use. `f0`, `f1` and so on are
/// positions. Real names are put in alphabetical order, with `x2` before `x10`.
final class DumpedFeatures {
  private static final Pattern POSITION = Pattern.compile("f(0|[1-9]\\d{0,17})");

  private static final Comparator<String> NATURAL =
      Comparator.comparing(DumpedFeatures::stem)
          .thenComparingInt(String::length)
          .thenComparing(Comparator.naturalOrder());

  private final List<String> declared;
  private final Map<String, Integer> used = new LinkedHashMap<>();

  /// `declared` has all features in order, where something beside the dump gives them.
  DumpedFeatures(List<String> declared) {
    this.declared = declared;
  }

  /// Its place among the names so far.
  int use(String name) {
    return used.computeIfAbsent(name, unused -> used.size());
  }

  Features inOrder() {
    if (declared.isEmpty() && used.keySet().stream().allMatch(POSITION.asMatchPredicate())) {
      long last = used.keySet().stream().mapToLong(DumpedFeatures::position).max().orElse(0);
      return Features.numbered(Limits.check(last + 1, Limits.MAX_FEATURES, "features"), false);
    }
    List<String> names =
        declared.isEmpty() ? used.keySet().stream().sorted(NATURAL).toList() : declared;
    return Features.numbered(names.size(), false).withNames(names);
  }

  /// For each place that [#use] gave, its column.
  int[] columnsIn(Features features) {
    Map<String, Integer> columns = new HashMap<>();
    for (int column = 0; column < features.names().size(); column++) {
      columns.put(features.names().get(column), column);
    }
    return used.keySet().stream()
        .mapToInt(name -> columns.isEmpty() ? (int) position(name) : columnOf(name, columns))
        .toArray();
  }

  private static int columnOf(String name, Map<String, Integer> columns) {
    Integer column = columns.get(name);
    if (column == null) {
      throw Refusal.damaged("a split tests " + Refusal.quote(name) + ", which is no feature of it");
    }
    return column;
  }

  private static long position(String name) {
    return Long.parseLong(name.substring(1));
  }

  private static String stem(String name) {
    int end = name.length();
    while (end > 0 && Character.isDigit(name.charAt(end - 1))) {
      end--;
    }
    return name.substring(0, end);
  }
}
