package dev.cordwood.data.verify;

import dev.cordwood.data.InputException;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.table.Table;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// The columns that hold the expected values.
///
/// @param names what finds each column again: its name, or the number that it was given by
record ExpectedColumns(List<String> names, List<Integer> columns) {
  /// What a cell that names no class is read as. It equals no result.
  static final double NO_CLASS = -1;

  private static final Pattern NUMBER = Pattern.compile("[+-]?\\d+(\\.\\d*)?");

  /// A name that ends in `*` stands for all columns that start with the rest, in the table's order,
  /// and that of a list for its elements.
  static ExpectedColumns find(Table table, List<String> given) {
    List<String> names = given.stream().flatMap(name -> expand(name, table).stream()).toList();
    List<Integer> columns = NamedColumns.findAll(table, names);
    if (new HashSet<>(columns).size() < columns.size()) {
      throw new SettingException("--expected names a column twice");
    }
    return new ExpectedColumns(names, columns);
  }

  static boolean isPattern(String name) {
    return name.endsWith("*");
  }

  /// The number of the class that a cell names, or NaN for an empty one. Where no class is named by
  /// a number, a number is a class's position.
  static double classOf(String cell, List<String> classes) {
    if (cell.isEmpty()) {
      return Double.NaN;
    }
    if (classes.contains(cell)) {
      return classes.indexOf(cell);
    }
    boolean isNumber = NUMBER.matcher(cell).matches();
    if (isNumber && classes.stream().noneMatch(NUMBER.asMatchPredicate())) {
      return Double.parseDouble(cell);
    }
    return IntStream.range(0, classes.size())
        .filter(
            each ->
                (isNumber && NUMBER.matcher(classes.get(each)).matches())
                    ? Double.parseDouble(classes.get(each)) == Double.parseDouble(cell)
                    : classes.get(each).equalsIgnoreCase(cell))
        .mapToDouble(each -> each)
        .findFirst()
        .orElse(NO_CLASS);
  }

  private static List<String> expand(String name, Table table) {
    if (!isPattern(name) || table.findColumn(name).isPresent()) {
      List<String> elements = startingWith(name + "[", table);
      return elements.isEmpty() ? List.of(name) : elements;
    }
    String prefix = name.substring(0, name.length() - 1);
    List<String> names = startingWith(prefix, table);
    if (names.isEmpty()) {
      throw new InputException(
          "%s has no column whose name starts with '%s'".formatted(table.name(), prefix));
    }
    Set<String> all = Set.copyOf(names);
    return names.stream().filter(each -> !all.contains(each + "[0]")).toList();
  }

  private static List<String> startingWith(String prefix, Table table) {
    return table.columnNames().stream().filter(name -> name.startsWith(prefix)).toList();
  }
}
