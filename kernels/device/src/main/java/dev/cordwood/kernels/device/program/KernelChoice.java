package dev.cordwood.kernels.device.program;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Section;
import java.util.Arrays;
import java.util.List;

/// Gives each tree a kernel. Leaves are added in order, so a change of kernel from one tree to the
/// next is a further launch. This finds the cheapest sequence by dynamic programming.
final class KernelChoice {
  static final TreeKernel GENERAL = new GeneralTrees();

  /// Of equal costs, the earlier wins.
  private static final List<TreeKernel> KERNELS =
      List.of(new SymmetricTrees(), new FixedDepthTrees(), new NumericTrees(), GENERAL);

  /// An estimate, in instructions for each row, of starting a launch and filling its tile.
  private static final long LAUNCH_COST = 1000;

  /// The code of a larger forest would take gigabytes of heap.
  private static final int MAX_COMPILED_NODES = 1 << 25;

  private static final long REFUSED = Long.MAX_VALUE;

  private KernelChoice() {}

  /// The kernel of each of the trees, which run in the given order.
  static List<TreeKernel> of(PackedForest forest, int[] trees) {
    TreeKernel[] chosen = new TreeKernel[trees.length];
    if (forest.count(Section.NODES) > MAX_COMPILED_NODES) {
      Arrays.fill(chosen, GENERAL);
      return List.of(chosen);
    }
    // For each kernel: the least cost so far that ends with it, and its choice for the tree before.
    long[] costs = new long[KERNELS.size()];
    byte[][] before = new byte[KERNELS.size()][trees.length];
    for (int i = 0; i < trees.length; i++) {
      ShapedTree tree = new ShapedTree(forest, trees[i]);
      int cheapest = cheapest(costs);
      long changing = costs[cheapest] + LAUNCH_COST;
      for (int k = 0; k < costs.length; k++) {
        TreeKernel kernel = KERNELS.get(k);
        before[k][i] = (byte) (costs[k] <= changing ? k : cheapest);
        costs[k] =
            kernel.accepts(tree) ? Math.min(costs[k], changing) + kernel.cost(tree) : REFUSED;
      }
    }
    int k = cheapest(costs);
    for (int i = trees.length - 1; i >= 0; i--) {
      chosen[i] = KERNELS.get(k);
      k = before[k][i];
    }
    return List.of(chosen);
  }

  private static int cheapest(long[] costs) {
    int best = 0;
    for (int k = 1; k < costs.length; k++) {
      best = costs[k] < costs[best] ? k : best;
    }
    return best;
  }
}
