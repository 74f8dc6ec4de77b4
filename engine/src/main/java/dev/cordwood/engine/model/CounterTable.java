package dev.cordwood.engine.model;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/// Features that are looked up rather than given: CatBoost's counters (CTRs). Some values of a row
/// make a key, and the key finds one value for each of the table's counters.
public final class CounterTable {
  /// One part of a key.
  public record Part(Kind kind, int column, double operand) {
    /// Whether its element is 1 or 0.
    public boolean isTest() {
      return kind != Kind.LABEL;
    }
  }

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

  public static final long MULTIPLIER = 0x4906ba494954cb65L;

  /// Undoes a multiplication by [#MULTIPLIER].
  public static final long INVERSE =
      BigInteger.valueOf(MULTIPLIER).modInverse(BigInteger.TWO.pow(Long.SIZE)).longValue();

  /// Stands for a missing label. No 32-bit hash equals it.
  private static final long NO_LABEL = 1L << 40;

  final Part[] parts;
  final long[] keys;
  final int width;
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
    if (parts.stream().anyMatch(part -> Double.isNaN(part.operand()))) {
      throw Refusal.damaged("a counter compares with NaN");
    }
    for (int place = 1; place < keys.length; place++) {
      if (keys[place - 1] >= keys[place]) {
        throw Refusal.damaged("a counter table's keys are out of order");
      }
    }
  }

  /// A key starts at 0, and is extended by each part's element in turn.
  public static long extend(long key, long element) {
    return MULTIPLIER * (key + MULTIPLIER * element);
  }

  /// The element of a [Kind#LABEL].
  public static long labelOf(double value) {
    return Double.isNaN(value) ? NO_LABEL : (long) value;
  }

  public List<Part> parts() {
    return List.of(parts);
  }

  /// The keys, ascending. The caller must not change them.
  public long[] keys() {
    return keys;
  }

  /// The number of keys.
  public int size() {
    return keys.length;
  }

  /// The number of counters.
  public int width() {
    return width;
  }

  /// [#width] values for each key, then those for a key that is not in the table. The caller must
  /// not change them.
  public float[] values() {
    return values;
  }

  /// The columns that the chosen parts read, ascending.
  List<Integer> columns(Predicate<Part> chosen) {
    return Arrays.stream(parts).filter(chosen).map(Part::column).distinct().sorted().toList();
  }
}
