package dev.cordwood.engine.importer.pmml.fields;

import java.util.Arrays;

/// A set of float64 numbers, as ascending ranges. Minus zero is zero, and NaN is in no set.
///
/// Each number has a *position*, one more than that of the number before it. So open and closed
/// ends need no flags: `x < 2` ends at the position of 2, and `x <= 2` one later.
public final class NumberSet {
  private static final long FIRST = position(Double.NEGATIVE_INFINITY);
  private static final long END = position(Double.POSITIVE_INFINITY) + 1;

  public static final NumberSet NONE = new NumberSet();
  public static final NumberSet ALL = new NumberSet(FIRST, END);
  static final NumberSet ONE = of(1);
  static final NumberSet ZERO_AND_ONE = of(0, 1);

  /// Truth tables, with a bit for each of: in neither set, the second, the first, and both.
  private static final int AND = 0b1000;

  private static final int OR = 0b1110;
  private static final int XOR = 0b0110;
  private static final int MINUS = 0b0100;

  /// In turns, the first position of a range and the first after it.
  private final long[] bounds;

  private NumberSet(long... bounds) {
    this.bounds = bounds;
  }

  public static NumberSet of(double... members) {
    double[] sorted = members.clone();
    Arrays.sort(sorted);
    long[] bounds = new long[2 * sorted.length];
    int count = 0;
    for (int i = 0; i < sorted.length && !Double.isNaN(sorted[i]); i++) {
      long position = position(sorted[i]);
      if (count == 0 || bounds[count - 1] < position) {
        bounds[count] = position;
        count += 2;
      }
      bounds[count - 1] = position + 1;
    }
    return new NumberSet(Arrays.copyOf(bounds, count));
  }

  public static NumberSet below(double bound, boolean inclusive) {
    return range(FIRST, position(bound) + (inclusive ? 1 : 0));
  }

  static NumberSet above(double bound, boolean inclusive) {
    return range(position(bound) + (inclusive ? 0 : 1), END);
  }

  /// The numbers of an `Interval` element.
  static NumberSet ofInterval(Element interval) {
    String closure = interval.required("closure");
    if (!closure.matches("(open|closed)(Open|Closed)")) {
      throw interval.unsupportedChoice("closure");
    }
    NumberSet from =
        interval.has("leftMargin")
            ? above(interval.number("leftMargin", 0), closure.startsWith("closed"))
            : ALL;
    return interval.has("rightMargin")
        ? from.and(below(interval.number("rightMargin", 0), closure.endsWith("Closed")))
        : from;
  }

  public NumberSet and(NumberSet other) {
    return this == ALL ? other : combine(other, AND);
  }

  public NumberSet or(NumberSet other) {
    return combine(other, OR);
  }

  NumberSet xor(NumberSet other) {
    return combine(other, XOR);
  }

  public NumberSet minus(NumberSet other) {
    return combine(other, MINUS);
  }

  public NumberSet complement() {
    return ALL.minus(this);
  }

  public boolean isEmpty() {
    return bounds.length == 0;
  }

  public int rangeCount() {
    return bounds.length / 2;
  }

  public boolean contains(double value) {
    int found = Arrays.binarySearch(bounds, position(value));
    return !Double.isNaN(value) && (found >= 0 ? found + 1 : -found - 1) % 2 == 1;
  }

  /// Whether it is a list of single, finite numbers.
  public boolean isListed() {
    for (int at = 0; at < bounds.length; at += 2) {
      if (bounds[at] + 1 != bounds[at + 1] || bounds[at] == FIRST || bounds[at + 1] == END) {
        return false;
      }
    }
    return true;
  }

  /// The first number of each range, which is all of a set that [#isListed].
  public double[] members() {
    double[] members = new double[rangeCount()];
    Arrays.setAll(members, i -> number(bounds[2 * i]));
    return members;
  }

  public double min() {
    return number(bounds[0]);
  }

  public double max() {
    return number(bounds[bounds.length - 1] - 1);
  }

  /// The numbers that are in the set while the one before is not, or the reverse.
  public double[] edges() {
    return Arrays.stream(bounds)
        .filter(bound -> bound != FIRST && bound != END)
        .mapToDouble(NumberSet::number)
        .toArray();
  }

  private NumberSet combine(NumberSet other, int table) {
    long[] merged = new long[bounds.length + other.bounds.length];
    int count = 0;
    for (int i = 0, j = 0; i + j < merged.length; ) {
      long mine = i < bounds.length ? bounds[i] : Long.MAX_VALUE;
      long theirs = j < other.bounds.length ? other.bounds[j] : Long.MAX_VALUE;
      i += mine <= theirs ? 1 : 0;
      j += theirs <= mine ? 1 : 0;
      if (((table >> (2 * (i % 2) + j % 2)) & 1) != count % 2) {
        merged[count++] = Math.min(mine, theirs);
      }
    }
    return new NumberSet(Arrays.copyOf(merged, count));
  }

  private static NumberSet range(long first, long end) {
    return first < end ? new NumberSet(first, end) : NONE;
  }

  private static long position(double value) {
    long magnitude = Double.doubleToLongBits(Math.abs(value));
    return value < 0 ? -magnitude : magnitude;
  }

  private static double number(long position) {
    return Math.copySign(Double.longBitsToDouble(Math.abs(position)), (double) position);
  }
}
