package dev.cordwood.table.parts;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.read.ColumnNames;
import dev.cordwood.table.read.NestedNames;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/// Finds a table's columns in one of its parts, which may have them in another order.
final class PartColumns {
  static final int ABSENT = -1;

  private final Source part;
  private final String partName;
  private final Source first;
  private final String firstName;
  private final List<String> names;

  /// For each column of the part, the table's.
  private final int[] tableColumns;

  /// For each column of the table, the part's.
  private final int[] partColumns;

  /// The lists of which the part has more elements than the table.
  private final Set<String> longerLists = new HashSet<>();

  /// `names` are those of the columns that the table's files hold, which `first` has given it.
  PartColumns(Source part, String partName, Source first, String firstName, List<String> names) {
    this.part = part;
    this.partName = partName;
    this.first = first;
    this.firstName = firstName;
    this.names = names;
    requireSameShape();
    if (part.names().equals(names)) {
      this.tableColumns = IntStream.range(0, part.columnCount()).toArray();
      this.partColumns = tableColumns;
      return;
    }
    this.tableColumns = new int[part.columnCount()];
    this.partColumns = new int[names.size()];
    Arrays.fill(tableColumns, ABSENT);
    Arrays.fill(partColumns, ABSENT);
    ColumnNames own = new ColumnNames(part.names(), part.rawNames());
    // An exact name must not lose its column to one that differs in letter case.
    for (boolean exactly : new boolean[] {true, false}) {
      for (int column = 0; column < names.size(); column++) {
        for (int found : own.matching(names.get(column))) {
          if (partColumns[column] == ABSENT
              && tableColumns[found] == ABSENT
              && exactly == part.names().get(found).equals(names.get(column))) {
            partColumns[column] = found;
            tableColumns[found] = column;
          }
        }
      }
    }
    for (int column = 0; column < tableColumns.length; column++) {
      String list =
          tableColumns[column] == ABSENT ? NestedNames.listOf(part.names().get(column)) : null;
      if (list != null) {
        longerLists.add(list);
      }
    }
  }

  /// JSON may leave out any key, so a job's own `stats.json` would pass for a row of missing
  /// values.
  void requireSameTable(Selection selection) {
    if ((part.omitsEmptyColumns() || first.omitsEmptyColumns())
        && !part.names().isEmpty()
        && !first.names().isEmpty()
        && Collections.disjoint(Set.copyOf(part.names()), first.names())
        && !(givesAny(part, selection) && givesAny(first, selection))) {
      throw new TableException(
          "the parts %s and %s have no column in common; choose the table's files with a glob"
              .formatted(firstName, partName));
    }
  }

  private boolean givesAny(Source source, Selection selection) {
    ColumnNames own = new ColumnNames(source.names(), source.rawNames());
    return IntStream.range(0, names.size())
        .anyMatch(
            column ->
                selection.targets(column).length > 0 && !own.matching(names.get(column)).isEmpty());
  }

  int tableColumn(int partColumn) {
    return tableColumns[partColumn];
  }

  int partColumn(int tableColumn) {
    return tableColumn < partColumns.length ? partColumns[tableColumn] : ABSENT;
  }

  /// Checks that the part can give a column that is being read.
  void require(int column, boolean asText) {
    String list = asText || longerLists.isEmpty() ? null : NestedNames.listOf(names.get(column));
    if (list != null && longerLists.contains(list)) {
      throw misfit(
          "has %d elements in %s"
              .formatted(NestedNames.width(list, part.names()), Words.quote(list)),
          "has " + NestedNames.width(list, names));
    }
    if (partColumn(column) != ABSENT) {
      return;
    }
    String name = names.get(column);
    String shorter = NestedNames.listOf(name);
    boolean isBeyondList = shorter != null && part.names().contains(shorter);
    if (!part.omitsEmptyColumns() && !(asText && isBeyondList)) {
      throw misfit("has no column " + Words.quote(name), "has");
    }
    if (!asText && part.names().contains(name.replaceFirst("\\[\\d+]$", "[0]"))) {
      throw new TableException(
          "the part %s has shorter arrays than another, and so no %s"
              .formatted(partName, Words.quote(name)));
    }
  }

  /// Names the first column that the table lacks, other than the `partitions`. The length of a list
  /// matters only if its elements are read.
  Optional<TableException> extra(List<String> partitions) {
    Set<String> known = new HashSet<>(names);
    Set<String> unseen =
        Set.copyOf(part.omitsEmptyColumns() ? part.namesWithoutShape() : List.of());
    return IntStream.range(0, tableColumns.length)
        .filter(column -> tableColumns[column] == ABSENT)
        .mapToObj(part.names()::get)
        .filter(
            name ->
                !partitions.contains(name)
                    && !unseen.contains(name)
                    && !known.contains(NestedNames.listOf(name)))
        .findFirst()
        .map(name -> misfit("has a column " + Words.quote(name), "has not"));
  }

  private void requireSameShape() {
    if (part.isSparse() != first.isSparse()) {
      throw part.isSparse() ? misfit("is LibSVM", "is not") : misfit("is not LibSVM", "is");
    }
    boolean named = first.omitsEmptyColumns() || !names.isEmpty();
    if (named != (part.omitsEmptyColumns() || !part.names().isEmpty())) {
      throw named ? misfit("has no header", "has") : misfit("names its columns", "does not");
    }
    if (!named && part.columnCount() != first.columnCount()) {
      throw misfit(
          "has " + Words.count(part.columnCount(), "column"), "has " + first.columnCount());
    }
  }

  private TableException misfit(String what, String whatFirstDoes) {
    return new TableException(
        "the part %s %s, and %s %s".formatted(partName, what, firstName, whatFirstDoes));
  }
}
