package dev.cordwood.kernels.cpu.block;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.cpu.rank.ByteSplit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Plans the bit planes from which [Tiles] answer their tests. A plane is one vector with a bit for
/// each row of a block: bit `b` of byte `j` is row `b * BYTES + j`.
///
/// A byte is above a cut when its high four bits are, or when they are equal and its low four bits
/// are. So 50 planes answer all 510 tests of a column, each as `low & high[0] | high[1]`. They stay
/// in the nearest caches, where a plane for each test would not.
final class TilePlanes {
  /// The numbers of a test's planes. The two of `high` are neighbours.
  record Lookup(int low, int high) {}

  /// Neighbouring planes of one column: for each cut, the rows with `(byte & mask) + bias > cut`.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Run(int column, byte mask, byte bias, byte[] cuts, int start) {}

  /// A plane of ones and then one of zeros. As `high`, they pass `low` on unchanged.
  static final int ONES = 0;

  /// The test that sends every row left.
  static final Lookup NEVER = new Lookup(ONES + 1, ONES);

  /// Tiles hold plane numbers in 16 bits, which keeps them in the cache.
  static final int MAX_COUNT = 1 << Character.SIZE;

  private static final int DIGITS = 16;

  /// Up to this many tests of a column each get a plane of their own.
  private static final int MAX_DIRECT = 40;

  private final List<Run> runs = new ArrayList<>();
  private final Map<Integer, Lookup> lookups = new HashMap<>();
  private int count = 2;

  TilePlanes(IntStream tests) {
    // In order, a column's tests are neighbours, and so are those of one bias among them.
    int[] distinct = tests.sorted().distinct().toArray();
    for (int from = 0, to = 0; from < distinct.length; from = to) {
      while (to < distinct.length
          && ByteSplit.column(distinct[to]) == ByteSplit.column(distinct[from])) {
        to++;
      }
      addColumn(ByteSplit.column(distinct[from]), Arrays.copyOfRange(distinct, from, to));
    }
  }

  Lookup lookup(int test) {
    return requireNonNull(lookups.get(test));
  }

  Run[] runs() {
    return runs.toArray(Run[]::new);
  }

  int count() {
    return count;
  }

  private void addColumn(int column, int[] tests) {
    boolean isDirect = tests.length <= MAX_DIRECT;
    int lows = isDirect ? 0 : add(column, DIGITS - 1, 0, IntStream.range(0, DIGITS).toArray());
    for (int bias : new int[] {0, -1}) {
      int[] biased = Arrays.stream(tests).filter(test -> ByteSplit.bias(test) == bias).toArray();
      if (biased.length > 0 && isDirect) {
        addDirect(column, bias, biased);
      } else if (biased.length > 0) {
        addByDigits(column, bias, biased, lows);
      }
    }
  }

  private void addDirect(int column, int bias, int[] tests) {
    int start = add(column, -1, bias, Arrays.stream(tests).map(ByteSplit::cut).toArray());
    for (int i = 0; i < tests.length; i++) {
      lookups.put(tests[i], new Lookup(start + i, ONES));
    }
  }

  /// High plane `d` has the rows whose high bits are at least `d`, and the missing ones if the bias
  /// sends them right.
  private void addByDigits(int column, int bias, int[] tests, int lows) {
    int highs = add(column, 0, 0, new int[] {-1});
    add(
        column,
        -1,
        bias,
        IntStream.rangeClosed(1, DIGITS)
            .map(digit -> Byte.MIN_VALUE + digit * DIGITS - 1 + bias)
            .toArray());
    for (int test : tests) {
      int cut = ByteSplit.cut(test) - bias - Byte.MIN_VALUE;
      lookups.put(test, new Lookup(lows + cut % DIGITS, highs + cut / DIGITS));
    }
  }

  private int add(int column, int mask, int bias, int[] cuts) {
    byte[] narrow = new byte[cuts.length];
    for (int i = 0; i < cuts.length; i++) {
      narrow[i] = (byte) cuts[i];
    }
    runs.add(new Run(column, (byte) mask, (byte) bias, narrow, count));
    count += cuts.length;
    return runs.getLast().start();
  }
}
