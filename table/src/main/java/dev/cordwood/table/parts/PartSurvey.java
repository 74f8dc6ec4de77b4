package dev.cordwood.table.parts;

import dev.cordwood.table.read.ColumnNames;
import dev.cordwood.table.read.NestedNames;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Source;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Finds the columns that a table's files hold. They are those of its first part with rows, and
/// later parts are looked into for what that one cannot show.
final class PartSurvey {
  private PartSurvey() {}

  /// A list that is null throughout the first part is as wide as in the next that has elements.
  static @Nullable OpenPart openFirst(PartQueue queue, ReadSettings settings) {
    OpenPart part = queue.nextWithRows(settings);
    if (part == null
        || part.source.omitsEmptyColumns()
        || part.source.namesWithoutShape().isEmpty()) {
      return part;
    }
    ReadSettings widened = settings.copy();
    try {
      Stream<String> elements =
          elementsInRest(queue, part.source.namesWithoutShape(), settings).stream();
      widened.expectedNames = Stream.concat(settings.expectedNames.stream(), elements).toList();
    } finally {
      part.release();
    }
    return queue.again(widened);
  }

  private static List<String> elementsInRest(
      PartQueue queue, List<String> lists, ReadSettings settings) {
    Set<String> unknown = new HashSet<>(lists);
    List<String> elements = new ArrayList<>();
    try (PartQueue rest = queue.rest()) {
      for (OpenPart part;
          !unknown.isEmpty() && (part = rest.nextWithRows(settings)) != null;
          part.release()) {
        Set<String> shown = new HashSet<>(unknown);
        part.source.namesWithoutShape().forEach(shown::remove);
        for (String name : part.source.names()) {
          String list = NestedNames.listOf(name);
          if (shown.contains(list)) {
            elements.add(name);
            unknown.remove(list);
          }
        }
      }
    }
    return elements;
  }

  /// Those of the `wanted` names that match none of `names`.
  static List<String> notAmong(List<String> names, List<String> wanted) {
    ColumnNames found = new ColumnNames(names, names);
    return names.isEmpty()
        ? wanted
        : wanted.stream().filter(each -> found.matching(each).isEmpty()).toList();
  }

  /// A short part shows too little of whether its first row is a header.
  static ReadSettings likeFirst(ReadSettings settings, Source first) {
    ReadSettings later = settings.copy();
    if (first.names().isEmpty()) {
      later.header = false;
    } else {
      later.expectedNames = first.names().stream().filter(name -> !name.isEmpty()).toList();
    }
    return later;
  }

  /// Looks into further parts until it has all names, or those that are needed.
  static List<String> namesOfAll(Source first, PartQueue queue, ReadSettings settings) {
    List<String> names = new ArrayList<>(first.names());
    Set<String> known = new HashSet<>(names);
    Set<String> shaped = new HashSet<>(namesWithShape(first));
    List<String> lacking = notAmong(namesWithShape(first), settings.neededNames);
    try (PartQueue rest = queue.rest()) {
      for (OpenPart part;
          (settings.neededNames.isEmpty() || !lacking.isEmpty())
              && (part = rest.nextWithRows(settings)) != null;
          part.release()) {
        List<String> own = part.source.names();
        for (int column = 0; column < own.size(); column++) {
          if (known.add(own.get(column))) {
            names.add(column == 0 ? 0 : names.indexOf(own.get(column - 1)) + 1, own.get(column));
          }
        }
        shaped.addAll(namesWithShape(part.source));
        lacking = lacking.isEmpty() ? lacking : notAmong(namesWithShape(part.source), lacking);
      }
    }
    return names.stream()
        .filter(name -> shaped.contains(name) || !hasMembers(name, names))
        .toList();
  }

  private static List<String> namesWithShape(Source source) {
    Set<String> without = Set.copyOf(source.namesWithoutShape());
    return source.names().stream().filter(name -> !without.contains(name)).toList();
  }

  /// A key that is null throughout one part may be an object or an array in another.
  private static boolean hasMembers(String outer, List<String> names) {
    return names.stream().anyMatch(name -> NestedNames.isInside(name, outer));
  }
}
