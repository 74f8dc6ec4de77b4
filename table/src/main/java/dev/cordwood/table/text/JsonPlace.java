package dev.cordwood.table.text;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// A place within a table's JSON records, such as `user.scores[2]`, with the places inside it.
final class JsonPlace {
  static final int NO_COLUMN = -1;

  final String name;
  final Map<String, JsonPlace> keys = new HashMap<>();
  final List<JsonPlace> elements = new ArrayList<>();

  /// Whether some record has a number, a string or a truth value here.
  boolean hasValue;

  int column = NO_COLUMN;

  /// How many places were found before this one.
  private final int age;

  /// The keys that have come right before this one in an object.
  private final Set<JsonPlace> predecessors = new HashSet<>();

  private @Nullable JsonPlace lastPredecessor;

  JsonPlace(String name, int age) {
    this.name = name;
    this.age = age;
  }

  String nameOf(String key) {
    return age == 0 ? key : name + "." + key;
  }

  String nameOf(int element) {
    return name + "[" + element + "]";
  }

  boolean hasParts() {
    return !keys.isEmpty() || !elements.isEmpty();
  }

  void cameAfter(@Nullable JsonPlace key) {
    if (key != null && !key.equals(lastPredecessor)) {
      predecessors.add(key);
      lastPredecessor = key;
    }
  }

  /// The keys and then the elements.
  List<JsonPlace> parts() {
    List<JsonPlace> parts = new ArrayList<>(orderedKeys());
    parts.addAll(elements);
    return parts;
  }

  /// Writers leave out null keys but keep the others' order, so a key goes after all that have come
  /// before it. Where records disagree, keys go as they first appeared.
  private Collection<JsonPlace> orderedKeys() {
    Comparator<JsonPlace> byAge = Comparator.comparingInt(place -> place.age);
    List<JsonPlace> asFound = keys.values().stream().sorted(byAge).toList();
    Set<JsonPlace> ordered = new LinkedHashSet<>();
    Set<JsonPlace> visited = new HashSet<>();
    Deque<JsonPlace> pending = new ArrayDeque<>(asFound);
    while (!pending.isEmpty()) {
      JsonPlace key = pending.getFirst();
      if (visited.add(key)) {
        key.predecessors.stream()
            .filter(earlier -> !visited.contains(earlier))
            .sorted(byAge.reversed())
            .forEach(pending::addFirst);
      } else if (ordered.containsAll(key.predecessors)) {
        ordered.add(pending.removeFirst());
      } else {
        return asFound;
      }
    }
    return ordered;
  }
}
