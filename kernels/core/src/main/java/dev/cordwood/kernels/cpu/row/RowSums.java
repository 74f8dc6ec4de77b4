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
    Arrays.setAll(byOutput, _ -> IntStream.builder());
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

  private static double addConstant(
      double total, float sum, int[] terms, int[] leafBySlot, int[] values) {
    for (int i = 0; i < terms.length; i += FIELDS) {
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
