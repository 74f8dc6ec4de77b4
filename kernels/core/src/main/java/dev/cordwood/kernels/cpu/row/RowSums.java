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
  private static final int TREE = 2;
  private static final int STARTS_RUN = 3;
  private static final int FIELDS = 4;

  private final LeafTable leaves;
  private final boolean anyLinear;

  /// Each output's terms. All its runs share one loop, since a loop for each is slow to start.
  private final int[][] terms;

  /// A tree's slot is where [#sum] finds its leaf number.
  RowSums(LeafTable leaves, int[] slotByTree) {
    this.leaves = leaves;
    this.anyLinear = IntStream.range(0, leaves.treeCount()).anyMatch(leaves::isLinear);
    IntStream.Builder[] byOutput = new IntStream.Builder[leaves.forest.outputCount()];
    Arrays.setAll(byOutput, i -> IntStream.builder());
    int[] lastRuns = new int[byOutput.length];
    for (int tree = 0; tree < leaves.treeCount(); tree++) {
      for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
        byOutput[output]
            .add(slotByTree[tree])
            .add(leaves.valueStart(tree, output))
            .add(tree)
            .add(leaves.run(tree) == lastRuns[output] ? 0 : 1);
        lastRuns[output] = leaves.run(tree);
      }
    }
    this.terms =
        Arrays.stream(byOutput).map(fields -> fields.build().toArray()).toArray(int[][]::new);
  }

  void sum(int[] leafBySlot, Rows rows, int row, MarginSink sink, double[] margins) {
    Arithmetic arithmetic = leaves.forest.arithmetic();
    for (int output = 0; output < terms.length; output++) {
      double base = sink.baseMargin(row, output, leaves.forest.baseMargin(output));
      double total = arithmetic.firstTotal(base);
      float sum = arithmetic.firstRunningSum(base);
      margins[output] =
          anyLinear
              ? addLinear(total, sum, terms[output], leafBySlot, rows, row)
              : addConstant(total, sum, terms[output], leafBySlot, leaves.values);
    }
  }

  /// Eight terms a step also make this too long for the JIT to inline. Inlined beside the kernels,
  /// the loop made a whole call up to two fifths slower.
  private static double addConstant(
      double total, float sum, int[] terms, int[] leafBySlot, int[] values) {
    int i = 0;
    for (; i + 7 * FIELDS < terms.length; i += 8 * FIELDS) {
      if (terms[i + STARTS_RUN] != 0) {
        total += sum;
        sum = 0;
      }
      sum += Float.intBitsToFloat(values[terms[i + VALUES] + leafBySlot[terms[i + SLOT]]]);
      if (terms[i + FIELDS + STARTS_RUN] != 0) {
        total += sum;
        sum = 0;
      }
      sum +=
          Float.intBitsToFloat(
              values[terms[i + FIELDS + VALUES] + leafBySlot[terms[i + FIELDS + SLOT]]]);
      if (terms[i + 2 * FIELDS + STARTS_RUN] != 0) {
        total += sum;
        sum = 0;
      }
      sum +=
          Float.intBitsToFloat(
              values[terms[i + 2 * FIELDS + VALUES] + leafBySlot[terms[i + 2 * FIELDS + SLOT]]]);
      if (terms[i + 3 * FIELDS + STARTS_RUN] != 0) {
        total += sum;
        sum = 0;
      }
      sum +=
          Float.intBitsToFloat(
              values[terms[i + 3 * FIELDS + VALUES] + leafBySlot[terms[i + 3 * FIELDS + SLOT]]]);
      if (terms[i + 4 * FIELDS + STARTS_RUN] != 0) {
        total += sum;
        sum = 0;
      }
      sum +=
          Float.intBitsToFloat(
              values[terms[i + 4 * FIELDS + VALUES] + leafBySlot[terms[i + 4 * FIELDS + SLOT]]]);
      if (terms[i + 5 * FIELDS + STARTS_RUN] != 0) {
        total += sum;
        sum = 0;
      }
      sum +=
          Float.intBitsToFloat(
              values[terms[i + 5 * FIELDS + VALUES] + leafBySlot[terms[i + 5 * FIELDS + SLOT]]]);
      if (terms[i + 6 * FIELDS + STARTS_RUN] != 0) {
        total += sum;
        sum = 0;
      }
      sum +=
          Float.intBitsToFloat(
              values[terms[i + 6 * FIELDS + VALUES] + leafBySlot[terms[i + 6 * FIELDS + SLOT]]]);
      if (terms[i + 7 * FIELDS + STARTS_RUN] != 0) {
        total += sum;
        sum = 0;
      }
      sum +=
          Float.intBitsToFloat(
              values[terms[i + 7 * FIELDS + VALUES] + leafBySlot[terms[i + 7 * FIELDS + SLOT]]]);
    }
    for (; i < terms.length; i += FIELDS) {
      if (terms[i + STARTS_RUN] != 0) {
        total += sum;
        sum = 0;
      }
      sum += Float.intBitsToFloat(values[terms[i + VALUES] + leafBySlot[terms[i + SLOT]]]);
    }
    return total + sum;
  }

  private double addLinear(
      double total, float sum, int[] terms, int[] leafBySlot, Rows rows, int row) {
    for (int i = 0; i < terms.length; i += FIELDS) {
      if (terms[i + STARTS_RUN] != 0) {
        total += sum;
        sum = 0;
      }
      int tree = terms[i + TREE];
      int leaf = leafBySlot[terms[i + SLOT]];
      sum +=
          leaves.isLinear(tree)
              ? PlainWalk.leafValue(leaves.forest, leaves.node(tree, leaf), rows, row)
              : Float.intBitsToFloat(leaves.values[terms[i + VALUES] + leaf]);
    }
    return total + sum;
  }
}
