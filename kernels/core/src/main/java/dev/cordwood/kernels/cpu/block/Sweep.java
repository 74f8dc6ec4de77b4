package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.cpu.program.LeafTable;
import dev.cordwood.kernels.cpu.rank.RankColumns;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;

/// A tree, or its top, as the steps of the [SweepKernel], one for each split, parents first.
///
/// Exits are the nodes at which the sweep ends, numbered from left to right. In each step, a row
/// that holds `first` and goes right gets `next`, the first exit of the right child.
final class Sweep {
  final int[] tests;
  final byte[] firsts;
  final byte[] nexts;

  /// The position in the tree of each exit.
  final int[] exits;

  /// `swept` holds the positions of the splits to sweep, with the parent of each.
  Sweep(TreeShape shape, RankColumns columns, BitSet swept) {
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

  /// Sweeps every split, so that the exits are the leaves.
  static Sweep whole(TreeShape shape, RankColumns columns) {
    BitSet swept = new BitSet();
    for (int at = 0; at < shape.size(); at++) {
      swept.set(at, !shape.isLeaf(at));
    }
    return new Sweep(shape, columns, swept);
  }

  /// Sweeps the splits that at least `minShare` of the rows reach, the busiest first.
  static Sweep top(TreeShape shape, RankColumns columns, double[] shares, double minShare) {
    return new Sweep(shape, columns, busiest(shape, shares, minShare));
  }

  /// The positions of the splits of a [#top].
  static BitSet busiest(TreeShape shape, double[] shares, double minShare) {
    BitSet swept = new BitSet();
    PriorityQueue<Integer> frontier =
        new PriorityQueue<>(Comparator.comparingDouble(at -> -shares[at]));
    frontier.add(0);
    for (int steps = 0; steps < LeafTable.BYTE_LEAVES - 1 && !frontier.isEmpty(); ) {
      int at = frontier.remove();
      if (!shape.isLeaf(at) && shares[at] >= minShare) {
        swept.set(at);
        steps++;
        frontier.add(shape.left(at));
        frontier.add(shape.right(at));
      }
    }
    return swept;
  }

  int steps() {
    return tests.length;
  }

  /// Writes the subtree at a position in pre-order, and returns how many exits it has.
  private int append(
      TreeShape shape, RankColumns columns, BitSet swept, int at, int step, int first) {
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
