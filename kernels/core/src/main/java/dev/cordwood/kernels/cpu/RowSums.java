package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.PlainWalk;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/// The sums of one row, kept by the rules of [Arithmetic]. The terms are regrouped by output, still
/// in tree order, so that each sum stays in a register.
final class RowSums {
  private final Leaves leaves;
  private final boolean anyLinear;

  /// For each output and run, triples of a tree, its slot and the start of its values.
  private final int[][][] terms;

  /// A tree's slot is where [#sum] finds its leaf number.
  RowSums(Leaves leaves, int[] slotByTree) {
    this.leaves = leaves;
    this.anyLinear = IntStream.range(0, leaves.treeCount()).anyMatch(leaves::isLinear);
    List<Map<Integer, IntStream.Builder>> runs = new ArrayList<>();
    for (int output = 0; output < leaves.forest.outputCount(); output++) {
      // Run 0 always exists, since it may carry the base margin.
      runs.add(new TreeMap<>(Map.of(0, IntStream.builder())));
    }
    for (int tree = 0; tree < leaves.treeCount(); tree++) {
      for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
        runs.get(output)
            .computeIfAbsent(leaves.run(tree), _ -> IntStream.builder())
            .add(tree)
            .add(slotByTree[tree])
            .add(leaves.valueStart(tree, output));
      }
    }
    this.terms =
        runs.stream()
            .map(byRun -> byRun.values().stream().map(run -> run.build().toArray()))
            .map(arrays -> arrays.toArray(int[][]::new))
            .toArray(int[][][]::new);
  }

  void sum(int[] leafBySlot, Rows rows, int row, double[] margins) {
    Arithmetic arithmetic = leaves.forest.arithmetic();
    for (int output = 0; output < terms.length; output++) {
      double total = arithmetic.firstTotal(leaves.forest.baseMargin(output));
      float start = arithmetic.firstRunningSum(leaves.forest.baseMargin(output));
      for (int[] run : terms[output]) {
        total +=
            anyLinear
                ? addLinear(start, run, leafBySlot, rows, row)
                : addConstant(start, run, leafBySlot, leaves.values);
        start = 0;
      }
      margins[output] = total;
    }
  }

  private static float addConstant(float start, int[] run, int[] leafBySlot, int[] values) {
    float sum = start;
    for (int i = 0; i < run.length; i += 3) {
      sum += Float.intBitsToFloat(values[run[i + 2] + leafBySlot[run[i + 1]]]);
    }
    return sum;
  }

  private float addLinear(float start, int[] run, int[] leafBySlot, Rows rows, int row) {
    float sum = start;
    for (int i = 0; i < run.length; i += 3) {
      int tree = run[i];
      int leaf = leafBySlot[run[i + 1]];
      sum +=
          leaves.isLinear(tree)
              ? PlainWalk.leafValue(leaves.forest, leaves.node(tree, leaf), rows, row)
              : Float.intBitsToFloat(leaves.values[run[i + 2] + leaf]);
    }
    return sum;
  }
}
