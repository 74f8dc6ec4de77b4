package dev.cordwood.table.read;

import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.NumberForm;
import dev.cordwood.table.cells.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/// The columns in which dates, money or percentages were read as numbers, with the first cell of
/// each form.
public final class FormattedColumns {
  private static final int MAX_FORMS = 4;

  private record Column(List<String> names, Map<NumberForm, String> examples) {}

  private SortedMap<Integer, Column> columns = new TreeMap<>();

  void add(int column, List<String> names, NumberForm form, String example) {
    Map<NumberForm, String> examples =
        columns.computeIfAbsent(column, key -> new Column(names, new LinkedHashMap<>())).examples();
    if (examples.size() < MAX_FORMS) {
      examples.putIfAbsent(form, example);
    }
  }

  void addAll(FormattedColumns later) {
    later.columns.forEach(
        (number, column) ->
            column.examples().forEach((form, cell) -> add(number, column.names(), form, cell)));
  }

  /// Turns the columns of a part into those of its table.
  public void renumber(IntUnaryOperator tableColumn, List<String> tableNames) {
    SortedMap<Integer, Column> ofPart = columns;
    columns = new TreeMap<>();
    ofPart.forEach(
        (number, column) ->
            columns.put(tableColumn.applyAsInt(number), new Column(tableNames, column.examples())));
  }

  /// Says what the first of some columns holds, and how to accept that, if any is among these.
  public Optional<String> refusal(IntPredicate mustBePlain) {
    return columns.entrySet().stream()
        .filter(entry -> mustBePlain.test(entry.getKey()))
        .findFirst()
        .map(entry -> refusal(entry.getKey(), entry.getValue()));
  }

  private static String refusal(int number, Column column) {
    Map.Entry<NumberForm, String> first = column.examples().entrySet().iterator().next();
    return "%s holds %s; read them as %s with --numeric %d, or leave the column out with --ignore %4$d"
        .formatted(
            Words.column(column.names(), number), cells(first), first.getKey().unit(), number + 1);
  }

  List<String> warnings() {
    return columns.entrySet().stream()
        .map(
            entry ->
                entry.getValue().examples().entrySet().stream()
                    .map(form -> cells(form) + " were read as " + form.getKey().unit())
                    .collect(
                        Collectors.joining(
                            "; ",
                            "in " + Words.column(entry.getValue().names(), entry.getKey()) + ", ",
                            "")))
        .toList();
  }

  private static String cells(Map.Entry<NumberForm, String> form) {
    return form.getKey().cells() + " such as " + Words.quote(Cells.trim(form.getValue()));
  }
}
