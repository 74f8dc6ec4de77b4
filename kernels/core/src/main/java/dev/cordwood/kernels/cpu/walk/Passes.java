package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;

/// How descents that start together are expected to end, and so how they are best moved.
///
/// A *dense* pass moves every descent, finished or not. A *sparse* pass moves those on a list of
/// the unfinished, at a higher price each. Counting them while walking costs more than a wrong
/// guess does, so the number of dense passes is fixed beforehand.
final class Passes {
  // In dense steps: a sparse step, and putting a descent on the list or leaving it off.
  private static final double SPARSE_COST = 3;
  private static final double LIST_COST = 0.5;

  /// For each step, how many of the descents take it.
  private double[] live = {};

  private int descents;

  /// Adds one descent, which starts at any of the `starts` by their `shares` of the rows.
  void add(TreeShape shape, double[] shares, int... starts) {
    descents++;
    int[] stepsTaken = new int[shape.size()];
    Arrays.fill(stepsTaken, -1);
    for (int start : starts) {
      stepsTaken[start] = 0;
    }
    for (int at = 0; at < shape.size(); at++) {
      int step = stepsTaken[at];
      if (step >= 0 && !shape.isLeaf(at)) {
        if (step == live.length) {
          live = Arrays.copyOf(live, step + 1);
        }
        live[step] += shares[at];
        stepsTaken[shape.left(at)] = step + 1;
        stepsTaken[shape.right(at)] = step + 1;
      }
    }
  }

  Count cheapest() {
    int best = live.length;
    double leastCost = (double) best * descents;
    double sparseSteps = 0;
    for (int dense = live.length - 1; dense >= 0; dense--) {
      sparseSteps += live[dense];
      double cost = (dense + LIST_COST) * descents + SPARSE_COST * sparseSteps;
      if (cost < leastCost) {
        leastCost = cost;
        best = dense;
      }
    }
    return new Count(best, best < live.length);
  }

  /// @param mayRemain whether a descent can outlast the dense passes
  record Count(int densePasses, boolean mayRemain) {}
}
