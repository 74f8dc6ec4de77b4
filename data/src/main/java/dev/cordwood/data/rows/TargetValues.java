package dev.cordwood.data.rows;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.FoundLabels;
import java.util.Arrays;
import java.util.List;

/// What a target column holds, as far as it matters for telling its classes.
///
/// @param isText whether its cells are labels rather than numbers
/// @param distinct its labels or numbers, ascending; none when there are too many numbers
/// @param chances whether it holds only numbers from 0 to 1
public record TargetValues(boolean isText, List<String> distinct, boolean chances) {
  public static final int MAX_CLASSES = 1000;

  private static final int BATCH_ROWS = 4096;

  public static TargetValues of(RereadableTable data, int column, boolean isText, int threads) {
    try (Table table = data.open()) {
      Tally tally = new Tally(table, isText);
      table.read(
          List.of(tally.field(column)),
          BATCH_ROWS,
          threads,
          batch -> batch,
          batch -> tally.add(batch.values(), batch.rowCount(), 1));
      return tally.values();
    }
  }

  /// Gathers them while a table is read.
  static final class Tally {
    final FoundLabels labels;
    private final boolean isText;

    /// Ascending, until there are too many.
    private final double[] numbers = new double[MAX_CLASSES + 1];

    private int count;
    private boolean chances = true;

    Tally(Table table, boolean isText) {
      this.labels = FoundLabels.ofClasses(table);
      this.isText = isText;
    }

    Field field(int column) {
      return isText ? labels.field(column) : Field.number(column);
    }

    /// Takes the first of each row's `width` cells, which the [#field] gave.
    void add(double[] cells, int rowCount, int width) {
      for (int row = 0; row < rowCount && !isText; row++) {
        double value = cells[row * width] + 0.0;
        if (Double.isFinite(value)) {
          chances &= value >= 0 && value <= 1;
          int place = count > MAX_CLASSES ? 0 : Arrays.binarySearch(numbers, 0, count, value);
          if (place < 0) {
            System.arraycopy(numbers, ~place, numbers, ~place + 1, count++ - ~place);
            numbers[~place] = value;
          }
        }
      }
    }

    TargetValues values() {
      List<String> spelled =
          Arrays.stream(numbers, 0, count > MAX_CLASSES ? 0 : count)
              .mapToObj(Spellings::of)
              .toList();
      return new TargetValues(isText, isText ? labels.sorted() : spelled, !isText && chances);
    }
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
