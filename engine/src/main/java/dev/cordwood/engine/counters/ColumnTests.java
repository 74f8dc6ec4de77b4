package dev.cordwood.engine.counters;

import dev.cordwood.engine.model.CounterTable.Kind;
import dev.cordwood.engine.model.CounterTable.Part;
import dev.cordwood.kernels.layout.PackedNode;
import java.util.List;

/// The tests on one column, either of its label or of its number.
///
/// A branch on a test could not be predicted. So each value becomes an integer once, its *ordinal*,
/// and every kind of test is then arithmetic: whether that lies in a range.
final class ColumnTests {
  final int column;

  private final boolean areOfLabels;
  private final long[] lows;
  private final long[] highs;

  /// Each test's run in [CounterBlock#outcomes].
  private final int[] runs;

  ColumnTests(List<Part> tests, int[] runs) {
    this.column = tests.get(0).column();
    this.areOfLabels = tests.get(0).kind() == Kind.IS_LABEL;
    this.lows = tests.stream().mapToLong(ColumnTests::low).toArray();
    this.highs = tests.stream().mapToLong(ColumnTests::high).toArray();
    this.runs = runs;
  }

  long ordinal(double value) {
    return areOfLabels ? ofLabel(value) : ofNumber((float) value);
  }

  void apply(long[] ordinals, int count, byte[] outcomes, int stride) {
    for (int test = 0; test < runs.length; test++) {
      apply(lows[test], highs[test], ordinals, count, outcomes, runs[test] * stride);
    }
  }

  void applyToOne(long ordinal, byte[] outcomes) {
    for (int test = 0; test != runs.length; test++) {
      outcomes[runs[test]] = isWithin(lows[test], highs[test], ordinal);
    }
  }

  private static void apply(
      long low, long high, long[] ordinals, int count, byte[] into, int start) {
    for (int row = 0; row < count; row++) {
      into[start + row] = isWithin(low, high, ordinals[row]);
    }
  }

  /// A label's ordinal may overflow here, which does no harm to a range of one.
  private static byte isWithin(long low, long high, long ordinal) {
    return (byte) (~((ordinal - low) | (high - ordinal)) >>> 63);
  }

  private static long low(Part test) {
    return test.kind() == Kind.IS_LABEL
        ? ofLabel(test.operand())
        : ofNumber(PackedNode.narrow(test.operand())) + 1;
  }

  private static long high(Part test) {
    return test.kind() == Kind.IS_LABEL
        ? ofLabel(test.operand())
        : ofNumber(test.kind() == Kind.ABOVE ? Float.POSITIVE_INFINITY : Float.NaN);
  }

  private static long ofLabel(double hash) {
    return Double.doubleToRawLongBits(hash + 0.0);
  }

  /// In the order of the numbers, with NaN above them all.
  private static long ofNumber(float number) {
    int bits = Float.floatToIntBits(number + 0f);
    return bits ^ ((bits >> 31) >>> 1);
  }
}
