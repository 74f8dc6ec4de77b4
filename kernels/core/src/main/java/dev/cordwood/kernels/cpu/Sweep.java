package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.layout.TreeShape;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;

/// A tree, or its top, as straight-line steps that need no look-up by row.
///
/// Number the exits from left to right and start every row at 0. A row that has reached a split
/// then holds the number of that split's first exit. So for each split, parents first: a row that
/// holds `first` and fails the test gets `next`, the first exit of the right child. After the last
/// step a row holds its exit.
final class Sweep {
  /// Exit numbers are bytes.
  static final int MAX_EXITS = 256;

  final int[] tests;
  final byte[] firsts;
  final byte[] nexts;

  /// The position in the tree of each exit.
  final int[] exits;

  private Sweep(TreeShape shape, Columns columns, BitSet swept) {
    int steps = swept.cardinality();
    tests = new int[steps];
    firsts = new byte[steps];
    nexts = new byte[steps];
    exits = new int[steps + 1];
    append(shape, columns, swept, 0, 0, 0);
  }

  Sweep(Sweep original) {
    tests = original.tests.clone();
    firsts = original.firsts.clone();
    nexts = original.nexts.clone();
    exits = original.exits;
  }

  private Sweep(int steps) {
    tests = new int[steps];
    firsts = new byte[steps];
    nexts = new byte[steps];
    exits = new int[0];
  }

  /// Up to eight levels of a symmetric tree. Here a step adds `next`, the level's bit of the leaf
  /// number, to every row that goes right.
  static Sweep levels(TreeShape shape, Columns columns, int from, int to) {
    Sweep sweep = new Sweep(to - from);
    for (int level = from; level < to; level++) {
      sweep.tests[level - from] = columns.test(shape.node((1 << level) - 1));
      sweep.nexts[level - from] = (byte) (1 << (to - 1 - level));
    }
    return sweep;
  }

  /// Sweeps every split, so that the exits are the leaves.
  static Sweep whole(TreeShape shape, Columns columns) {
    BitSet swept = new BitSet();
    for (int at = 0; at < shape.size(); at++) {
      swept.set(at, !shape.isLeaf(at));
    }
    return new Sweep(shape, columns, swept);
  }

  /// Sweeps the splits that at least `minShare` of the rows reach, the busiest first.
  static Sweep top(TreeShape shape, Columns columns, double[] shares, double minShare) {
    BitSet swept = new BitSet();
    PriorityQueue<Integer> frontier =
        new PriorityQueue<>(Comparator.comparingDouble(at -> -shares[at]));
    frontier.add(0);
    for (int steps = 0; steps < MAX_EXITS - 1 && !frontier.isEmpty(); ) {
      int at = frontier.remove();
      if (!shape.isLeaf(at) && shares[at] >= minShare) {
        swept.set(at);
        steps++;
        frontier.add(shape.left(at));
        frontier.add(shape.right(at));
      }
    }
    return new Sweep(shape, columns, swept);
  }

  int steps() {
    return tests.length;
  }

  /// Writes the subtree at a position in pre-order, and returns how many exits it has.
  private int append(TreeShape shape, Columns columns, BitSet swept, int at, int step, int first) {
    if (!swept.get(at)) {
      exits[first] = at;
      return 1;
    }
    int leftExits = append(shape, columns, swept, shape.left(at), step + 1, first);
    int next = first + leftExits;
    tests[step] = columns.test(shape.node(at));
    firsts[step] = (byte) first;
    nexts[step] = (byte) next;
    return leftExits + append(shape, columns, swept, shape.right(at), step + leftExits, next);
  }
}
