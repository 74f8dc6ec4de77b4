package dev.cordwood.kernels.cpu.row;

import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.cpu.program.LeafTable;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.PlainWalk;
import java.util.Arrays;
import java.util.stream.IntStream;

/// The sums of one row, kept by the rules of [Arithmetic]. The terms are regrouped by output, still
/// in tree order, so that each sum stays in a register.
final class RowSums {
  // A term's fields.
  private static final int SLOT = 0;
  private static final int VALUES = 1;
  private static final int FIELDS = 2;

  /// The terms of one step, which are those of a whole run where sums are kept in float64.
  private static final int STEP = 16 * FIELDS;

  private final LeafTable leaves;
  private final boolean anyLinear;
  private final int[] treeBySlot;

  /// Each output's terms.
  private final int[][] terms;

  /// For each output, where each of its runs ends among its terms. The first may be empty.
  private final int[][] runEnds;

  /// A tree's slot is where [#sum] finds its leaf number.
  RowSums(LeafTable leaves, int[] slotByTree) {
    int outputs = leaves.forest.outputCount();
    this.leaves = leaves;
    this.anyLinear = IntStream.range(0, leaves.treeCount()).anyMatch(leaves::isLinear);
    this.treeBySlot = new int[slotByTree.length];
    IntStream.Builder[] fields = new IntStream.Builder[outputs];
    IntStream.Builder[] ends = new IntStream.Builder[outputs];
    Arrays.setAll(fields, unused -> IntStream.builder());
    Arrays.setAll(ends, unused -> IntStream.builder());
    int[] lengths = new int[outputs];
    int[] lastRuns = new int[outputs];
    for (int tree = 0; tree < leaves.treeCount(); tree++) {
      treeBySlot[slotByTree[tree]] = tree;
      for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
        if (leaves.run(tree) != lastRuns[output]) {
          ends[output].add(lengths[output]);
        }
        fields[output].add(slotByTree[tree]).add(leaves.valueStart(tree, output));
        lengths[output] += FIELDS;
        lastRuns[output] = leaves.run(tree);
      }
    }
    this.terms = new int[outputs][];
    this.runEnds = new int[outputs][];
    Arrays.setAll(terms, output -> fields[output].build().toArray());
    Arrays.setAll(runEnds, output -> ends[output].add(lengths[output]).build().toArray());
  }

  void sum(int[] leafBySlot, Rows rows, int row, MarginSink sink, double[] margins) {
    Arithmetic arithmetic = leaves.forest.arithmetic();
    for (int output = 0; output < terms.length; output++) {
      double base = sink.baseMargin(row, output, leaves.forest.baseMargin(output));
      double total = arithmetic.firstTotal(base);
      float sum = arithmetic.firstRunningSum(base);
      margins[output] =
          anyLinear
              ? addLinear(total, sum, output, leafBySlot, rows, row)
              : addConstant(total, sum, runEnds[output], terms[output], leafBySlot, leaves.values);
    }
  }

  /// Spelling out the terms of a step also makes this too long for the JIT to inline. Inlined
  /// beside the kernels, the loop made a whole call up to two fifths slower.
  private static double addConstant(
      double total, float sum, int[] runEnds, int[] terms, int[] leaves, int[] values) {
    int at = 0;
    for (int run = 0; run != runEnds.length; run++) {
      int end = runEnds[run];
      for (int last = end - (end - at) % STEP; at != last; at += STEP) {
        float sixteenth = value(terms, at + 15 * FIELDS, leaves, values);
        sum += value(terms, at, leaves, values);
        sum += value(terms, at + FIELDS, leaves, values);
        sum += value(terms, at + 2 * FIELDS, leaves, values);
        sum += value(terms, at + 3 * FIELDS, leaves, values);
        sum += value(terms, at + 4 * FIELDS, leaves, values);
        sum += value(terms, at + 5 * FIELDS, leaves, values);
        sum += value(terms, at + 6 * FIELDS, leaves, values);
        sum += value(terms, at + 7 * FIELDS, leaves, values);
        sum += value(terms, at + 8 * FIELDS, leaves, values);
        sum += value(terms, at + 9 * FIELDS, leaves, values);
        sum += value(terms, at + 10 * FIELDS, leaves, values);
        sum += value(terms, at + 11 * FIELDS, leaves, values);
        sum += value(terms, at + 12 * FIELDS, leaves, values);
        sum += value(terms, at + 13 * FIELDS, leaves, values);
        sum += value(terms, at + 14 * FIELDS, leaves, values);
        sum += sixteenth;
      }
      for (; at != end; at += FIELDS) {
        sum += value(terms, at, leaves, values);
      }
      total += sum;
      sum = 0;
    }
    return total;
  }

  /// The mask changes nothing. Without it the JIT adds twice, for the check and for the address.
  private static float value(int[] terms, int at, int[] leafBySlot, int[] values) {
    int index = terms[at + VALUES] + leafBySlot[terms[at + SLOT]];
    return Float.intBitsToFloat(values[index & Integer.MAX_VALUE]);
  }

  private double addLinear(
      double total, float sum, int output, int[] leafBySlot, Rows rows, int row) {
    int[] own = terms[output];
    int at = 0;
    for (int end : runEnds[output]) {
      for (; at < end; at += FIELDS) {
        int tree = treeBySlot[own[at + SLOT]];
        int leaf = leafBySlot[own[at + SLOT]];
        sum +=
            leaves.isLinear(tree)
                ? PlainWalk.leafValue(leaves.forest, leaves.node(tree, leaf), rows, row)
                : value(own, at, leafBySlot, leaves.values);
      }
      total += sum;
      sum = 0;
    }
    return total;
  }
}
