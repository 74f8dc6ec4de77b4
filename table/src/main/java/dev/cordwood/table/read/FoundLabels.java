package dev.cordwood.table.read;

import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.MissingWords;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/// Gathers the distinct labels of a column while a table is read. Labels are trimmed, and markers
/// of a missing value, such as `NA`, are none.
public final class FoundLabels {
  private static final int MAX_LABELS = 100_000;

  private final Map<String, Integer> numbers = new ConcurrentHashMap<>();
  private final UnaryOperator<String> asLabel;

  /// An empty set, with the usual markers.
  public FoundLabels() {
    this(MissingWords.USUAL::asLabel);
  }

  private FoundLabels(UnaryOperator<String> asLabel) {
    this.asLabel = asLabel;
  }

  /// An empty set for a column of categories.
  public static FoundLabels ofCategories(Table table) {
    return new FoundLabels(OpenTable.of(table).settings.missingWords::asLabel);
  }

  /// An empty set for a column of classes, in which `None` is no marker.
  public static FoundLabels ofClasses(Table table) {
    return new FoundLabels(OpenTable.of(table).settings.missingWords::asClass);
  }

  /// Reads a column into this set. Its numbers in the batches are provisional; see [#codes]. More
  /// than 100,000 distinct cells are an error, as they are ids or free text rather than categories.
  public Field field(int column) {
    return ColumnRead.label(column, this::add).asField();
  }

  /// The labels so far, in the order of their characters.
  public List<String> sorted() {
    return numbers.keySet().stream()
        .map(asLabel)
        .filter(label -> !label.isEmpty())
        .distinct()
        .sorted()
        .toList();
  }

  /// The cells so far that were taken for a missing value, in the same order. More than one kind
  /// suggests that some are meant as labels.
  public List<String> markers() {
    return numbers.keySet().stream()
        .filter(cell -> asLabel.apply(cell).isEmpty())
        .map(Cells::trim)
        .distinct()
        .sorted()
        .toList();
  }

  /// For each provisional number that the [#field] has given, the code of its label by a `rule`, or
  /// NaN for a missing value. So a table need not be read again once its labels are known.
  public double[] codes(ToDoubleFunction<String> rule) {
    double[] codes = new double[numbers.size()];
    numbers.forEach(
        (cell, number) -> {
          String label = asLabel.apply(cell);
          codes[number] = label.isEmpty() ? Double.NaN : rule.applyAsDouble(label);
        });
    return codes;
  }

  private double add(String cell) {
    Integer number = numbers.get(cell);
    return number != null ? number : addNew(Cells.text(cell));
  }

  private synchronized int addNew(String cell) {
    Integer raced = numbers.putIfAbsent(cell, numbers.size());
    if (numbers.size() > MAX_LABELS) {
      throw new BadCell(
          cell,
          "is one of more than " + MAX_LABELS + " labels; leave this column out with --ignore");
    }
    return raced != null ? raced : numbers.size() - 1;
  }
}
