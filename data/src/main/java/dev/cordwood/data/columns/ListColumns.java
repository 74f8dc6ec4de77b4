package dev.cordwood.data.columns;

import dev.cordwood.data.InputException;
import dev.cordwood.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// The lists of a table, each of which may hold all of a model's features. In every format, their
/// elements are columns in a row with the names `list[0]`, `list[1]` and so on.
final class ListColumns {
  private static final String FIRST_ELEMENT = "[0]";

  /// @param owners the columns whose names start its own: the list, and any structs around it
  private record Found(String name, List<Integer> elements, List<Integer> owners) {
    boolean isAmong(List<Integer> columns) {
      return columns.stream().anyMatch(each -> owners.contains(each) || elements.contains(each));
    }
  }

  private final Table table;
  private final List<Found> lists = new ArrayList<>();

  /// Leaves out a list that has any part among the `ignored` columns.
  ListColumns(Table table, List<Integer> ignored) {
    this.table = table;
    List<String> names = table.columnNames();
    for (int column = 0; column < names.size(); column++) {
      if (names.get(column).endsWith(FIRST_ELEMENT)) {
        lists.add(startingAt(column, names));
      }
    }
    lists.removeIf(list -> list.isAmong(ignored));
  }

  /// The elements of the list that has this many. Of several, one that is `kept` is no candidate.
  Optional<List<Integer>> ofWidth(int width, List<Integer> kept) {
    List<Found> fitting = lists.stream().filter(list -> list.elements.size() == width).toList();
    List<Found> free = fitting.stream().filter(list -> !list.isAmong(kept)).toList();
    List<Found> chosen = free.isEmpty() ? fitting : free;
    if (chosen.size() > 1) {
      throw new InputException(
          "%s: the lists '%s' and '%s' both have the model's %d features; leave one out with --ignore"
              .formatted(table.name(), chosen.get(0).name, chosen.get(1).name, width));
    }
    return chosen.stream().findFirst().map(Found::elements);
  }

  /// Whether the list with these elements has any part among `columns`.
  boolean isAmong(List<Integer> elements, List<Integer> columns) {
    return lists.stream().anyMatch(list -> list.elements.equals(elements) && list.isAmong(columns));
  }

  /// Words for the elements of the first list, if there is one.
  Optional<String> first() {
    return lists.stream()
        .findFirst()
        .map(list -> "the %d elements of '%s'".formatted(list.elements.size(), list.name));
  }

  private static Found startingAt(int first, List<String> names) {
    String name = names.get(first).substring(0, names.get(first).length() - FIRST_ELEMENT.length());
    List<Integer> elements = new ArrayList<>();
    for (int column = first;
        column < names.size() && names.get(column).equals(name + "[" + elements.size() + "]");
        column++) {
      elements.add(column);
    }
    List<Integer> owners = new ArrayList<>();
    for (int column = 0; column < first; column++) {
      String other = names.get(column);
      if (name.startsWith(other) && (name.equals(other) || name.charAt(other.length()) == '.')) {
        owners.add(column);
      }
    }
    return new Found(name, elements, owners);
  }
}
