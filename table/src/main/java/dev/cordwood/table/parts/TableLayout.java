package dev.cordwood.table.parts;

import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.read.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The columns of a whole table of parts: those that its files hold, and then its partitions.
///
/// @param partitionByColumn the name of the partition that gives each column, or an empty one
record TableLayout(
    List<String> names,
    List<String> partitionByColumn,
    Partitions partitions,
    NumberParser numbers) {

  /// A partition that the files hold too keeps their place for it. LibSVM has no room for any.
  static TableLayout of(
      Source first, List<String> stored, Partitions partitions, NumberParser numbers) {
    List<String> names = new ArrayList<>(stored);
    List<String> byColumn =
        new ArrayList<>(Collections.nCopies(Math.max(stored.size(), first.columnCount()), ""));
    for (String name : first.isSparse() ? List.<String>of() : partitions.names) {
      if (names.contains(name)) {
        byColumn.set(names.indexOf(name), name);
      } else {
        byColumn.add(name);
        names.addAll(stored.isEmpty() ? List.of() : List.of(name));
      }
    }
    return new TableLayout(List.copyOf(names), byColumn, partitions, numbers);
  }

  int columnCount() {
    return partitionByColumn.size();
  }

  /// Null for a column that the files give.
  @Nullable String partitionOf(int column) {
    return column < columnCount() && !partitionByColumn.get(column).isEmpty()
        ? partitionByColumn.get(column)
        : null;
  }
}
