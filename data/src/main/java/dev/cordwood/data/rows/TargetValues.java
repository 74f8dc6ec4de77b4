package dev.cordwood.data.rows;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.table.Field;
import dev.cordwood.table.LabelSet;
import dev.cordwood.table.Table;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.TreeSet;

/// What a target column holds, as far as it matters for telling its classes.
///
/// @param isText whether its cells are labels rather than numbers
/// @param distinct its labels or numbers, ascending; none when there are too many numbers
/// @param chances whether it holds only numbers from 0 to 1
public record TargetValues(boolean isText, List<String> distinct, boolean chances) {
  public static final int MAX_CLASSES = 1000;

  private static final int BATCH_ROWS = 4096;

  public static TargetValues of(RereadableTable data, int column, boolean isText, int threads) {
    LabelSet labels;
    TreeSet<Double> numbers = new TreeSet<>();
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    try (Table table = data.open()) {
      labels = LabelSet.ofClasses(table);
      table.read(
          List.of(isText ? labels.field(column) : Field.number(column)),
          BATCH_ROWS,
          threads,
          batch ->
              Arrays.stream(batch.values(), 0, isText ? 0 : batch.rowCount())
                  .filter(Double::isFinite)
                  .toArray(),
          values -> {
            for (double value : values) {
              range.accept(value);
              if (numbers.size() <= MAX_CLASSES) {
                numbers.add(value + 0.0);
              }
            }
          });
    }
    List<String> spelled =
        numbers.size() > MAX_CLASSES ? List.of() : numbers.stream().map(Spellings::of).toList();
    return new TargetValues(
        isText,
        isText ? labels.sorted() : spelled,
        !isText && range.getMin() >= 0 && range.getMax() <= 1);
  }

  /// Whether it holds numbers that can stand for classes.
  public boolean isFewWholeNumbers() {
    return !isText
        && !distinct.isEmpty()
        && distinct.stream().allMatch(number -> number.matches("-?\\d+"));
  }

  boolean isZeroOrOne() {
    return !isText && distinct.equals(List.of("0", "1"));
  }
}
