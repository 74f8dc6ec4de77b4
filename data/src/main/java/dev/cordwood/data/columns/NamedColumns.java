package dev.cordwood.data.columns;

import dev.cordwood.table.Table;
import dev.cordwood.table.read.OpenTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Finds the columns that options name.
public final class NamedColumns {
  /// The name of the label that starts each line of a LibSVM file.
  public static final String SPARSE_LABEL = "label";

  /// The name of such a line's query id.
  public static final String SPARSE_QUERY = "qid";

  /// What pandas calls an index without a name in Parquet.
  private static final String PARQUET_INDEX = "__index_level_0__";

  private NamedColumns() {}

  /// The column with a name, or else with a number counted from 1.
  public static int find(Table table, String nameOrNumber) {
    if (table.isSparse() && nameOrNumber.equals(SPARSE_LABEL)) {
      return table.columnCount() - 1;
    }
    if (table.isSparse() && nameOrNumber.equals(SPARSE_QUERY)) {
      return table.sparseQueryColumn();
    }
    return OpenTable.of(table).columnByNameOrNumber(nameOrNumber);
  }

  /// One column for each name.
  public static List<Integer> findEach(Table table, List<String> namesOrNumbers) {
    return namesOrNumbers.stream().map(name -> find(table, name)).toList();
  }

  /// A JSON object or array is no column itself, so its name stands for the columns inside it.
  public static List<Integer> findAll(Table table, List<String> namesOrNumbers) {
    List<Integer> columns = new ArrayList<>();
    for (String name : namesOrNumbers) {
      List<Integer> inside = table.findColumn(name).isEmpty() ? inside(table, name) : List.of();
      columns.addAll(inside.isEmpty() ? List.of(find(table, name)) : inside);
    }
    return List.copyOf(columns);
  }

  private static List<Integer> inside(Table table, String name) {
    List<String> names = table.columnNames();
    return IntStream.range(0, name.matches("\\d+") ? 0 : names.size())
        .filter(
            column ->
                names.get(column).startsWith(name + ".")
                    || names.get(column).startsWith(name + "["))
        .boxed()
        .toList();
  }

  /// Those of some columns that can mark a table's header. A number may be a position, and would
  /// mark a row of data.
  public static List<String> headerNames(Stream<String> columns) {
    return columns.filter(name -> !name.matches("\\d+")).toList();
  }

  /// The columns that may be features: those of single values, less the `taken` ones and an index.
  public static List<Integer> allBut(Collection<Integer> taken, Table table) {
    return OpenTable.of(table).flatColumns(taken).stream()
        .filter(column -> !isIndex(table, column))
        .toList();
  }

  /// An index column, or one left by a delimiter at the end of each row, is never a feature.
  public static boolean isIndex(Table table, int column) {
    List<String> names = table.columnNames();
    return !names.isEmpty()
        && (names.get(column).equals(PARQUET_INDEX)
            || ((column == 0 || column == names.size() - 1)
                && names.get(column).matches("|Unnamed: 0")));
  }
}
