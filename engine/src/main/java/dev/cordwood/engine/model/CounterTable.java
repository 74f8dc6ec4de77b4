package dev.cordwood.engine.model;

import dev.cordwood.kernels.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/// Features that are looked up rather than given: CatBoost's counters (CTRs). Some values of a row
/// make a key, and the key finds one value for each of the table's counters.
public final class CounterTable {
  /// One part of a key.
  public record Part(Kind kind, int column, double operand) {}

  /// The numbers are stored in `.cord` files.
  public enum Kind {
    /// The label's hash.
    LABEL(0),
    /// Whether the value, as a float32, is above the operand.
    ABOVE(1),
    ABOVE_OR_MISSING(2),
    /// Whether the label's hash is the operand.
    IS_LABEL(3);

    final int id;

    Kind(int id) {
      this.id = id;
    }
  }

  static final long MULTIPLIER = 0x4906ba494954cb65L;

  /// Stands for a missing label. No 32-bit hash equals it.
  private static final long NO_LABEL = 1L << 40;

  final Part[] parts;
  final long[] keys;
  final int width;

  /// `width` values for each key, then those for a key that is not in the table.
  final float[] values;

  /// `keys` ascend.
  public CounterTable(List<Part> parts, long[] keys, int width, float[] values) {
    this.parts = parts.toArray(Part[]::new);
    this.keys = keys;
    this.width = width;
    this.values = values;
    if (parts.isEmpty() || width < 1 || values.length != (keys.length + 1L) * width) {
      throw Refusal.damaged("a counter table has a wrong size");
    }
  }

  /// The columns that the chosen parts read, ascending.
  List<Integer> columns(Predicate<Part> chosen) {
    return Arrays.stream(parts).filter(chosen).map(Part::column).distinct().sorted().toList();
  }

  /// Writes the row's counters from `start` on.
  void lookUp(Rows rows, int row, float[] into, int start) {
    long key = 0;
    for (Part part : parts) {
      double value = rows.value(row, part.column());
      long element =
          switch (part.kind()) {
            case LABEL -> Double.isNaN(value) ? NO_LABEL : (long) value;
            case ABOVE -> (float) value > part.operand() ? 1 : 0;
            case ABOVE_OR_MISSING -> (float) value <= part.operand() ? 0 : 1;
            case IS_LABEL -> value == part.operand() ? 1 : 0;
          };
      key = extend(key, element);
    }
    int found = Arrays.binarySearch(keys, key);
    System.arraycopy(values, (found < 0 ? keys.length : found) * width, into, start, width);
  }

  private static long extend(long key, long element) {
    return MULTIPLIER * (key + MULTIPLIER * element);
  }
}
