package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.rank.ByteSplit;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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
  private int count = 2;

  /// Ascending, so a column's tests are neighbours, and so are those of one bias among them.
  private final int[] tests;

  private final Lookup[] lookups;

  private TilePlanes(int[] tests) {
    this.tests = tests;
    this.lookups = new Lookup[tests.length];
    for (int from = 0, to = 0; from < tests.length; from = to) {
      int wrapped = from;
      while (to < tests.length && ByteSplit.column(tests[to]) == ByteSplit.column(tests[from])) {
        wrapped += ByteSplit.bias(tests[to++]) == 0 ? 1 : 0;
      }
      addColumn(from, wrapped, to);
    }
  }

  static TilePlanes of(RankedForest forest, List<TreeShape> trees) {
    BitSet tests = new BitSet();
    for (TreeShape tree : trees) {
      for (int at = 0; at < tree.size(); at++) {
        if (!tree.isLeaf(at)) {
          tests.set(forest.test(tree, at));
        }
      }
    }
    return new TilePlanes(tests.stream().toArray());
  }

  Lookup lookup(int test) {
    return lookups[Arrays.binarySearch(tests, test)];
  }

  Run[] runs() {
    return runs.toArray(Run[]::new);
  }

  int count() {
    return count;
  }

  /// The column's tests are those from `from` to `to`, and from `wrapped` on their bias is -1.
  private void addColumn(int from, int wrapped, int to) {
    if (to - from <= MAX_DIRECT) {
      addDirect(from, wrapped);
      addDirect(wrapped, to);
    } else {
      int column = ByteSplit.column(tests[from]);
      int lows = add(column, DIGITS - 1, 0, IntStream.range(0, DIGITS).toArray());
      addByDigits(from, wrapped, lows);
      addByDigits(wrapped, to, lows);
    }
  }

  private void addDirect(int from, int to) {
    if (from == to) {
      return;
    }
    int[] cuts = Arrays.copyOfRange(tests, from, to);
    Arrays.setAll(cuts, i -> ByteSplit.cut(cuts[i]));
    int start = add(ByteSplit.column(tests[from]), -1, ByteSplit.bias(tests[from]), cuts);
    for (int i = from; i < to; i++) {
      lookups[i] = new Lookup(start + i - from, ONES);
    }
  }

  /// High plane `d` has the rows whose high bits are at least `d`, and the missing ones if the bias
  /// sends them right.
  private void addByDigits(int from, int to, int lows) {
    if (from == to) {
      return;
    }
    int column = ByteSplit.column(tests[from]);
    int bias = ByteSplit.bias(tests[from]);
    int highs = add(column, 0, 0, new int[] {-1});
    int[] cuts = new int[DIGITS];
    Arrays.setAll(cuts, digit -> Byte.MIN_VALUE + (digit + 1) * DIGITS - 1 + bias);
    add(column, -1, bias, cuts);
    for (int i = from; i < to; i++) {
      int cut = ByteSplit.cut(tests[i]) - bias - Byte.MIN_VALUE;
      lookups[i] = new Lookup(lows + cut % DIGITS, highs + cut / DIGITS);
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
