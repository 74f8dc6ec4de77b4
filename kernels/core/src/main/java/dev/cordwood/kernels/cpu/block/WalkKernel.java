package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.program.WalkCode;
import dev.cordwood.kernels.cpu.program.Walker;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// `walk`: the ordinary descent from root to leaf, for trees of any size, without vectors.
///
/// One descent is slow for two reasons: the processor mispredicts about half its turns, and each
/// node must be loaded before the next is known. So a turn here is arithmetic, `left child + (0 or
/// 1)`, and all rows of a block take one step before any takes the next, so that their loads
/// overlap. A lone row does the same with many trees in place of many rows. [Walker] does both.
public final class WalkKernel implements BlockKernel {
  @Override
  public String name() {
    return Walker.NAME;
  }

  @Override
  public boolean needsVectors() {
    return false;
  }

  @Override
  public Preference preference(RankedForest forest, TreeShape tree) {
    return Preference.LAST_RESORT;
  }

  @Override
  public double cost(RankedForest forest, TreeShape tree) {
    return forest.walkDepth(tree) * Walker.STEP_COST * VectorSupport.BLOCK_ROWS;
  }

  @Override
  public boolean walks() {
    return true;
  }

  @Override
  public Draft draft(RankedForest forest, List<TreeShape> trees) {
    return new Draft(null, () -> compile(WalkCode.byTree(trees, forest.columns), trees.size()));
  }

  private static List<Code> compile(WalkCode walk, int treeCount) {
    Walker walker = new Walker.ManyRows(walk);
    return IntStream.range(0, treeCount)
        .mapToObj(tree -> new Code(walk.place(tree, 0), walker))
        .toList();
  }

  private static final class Code extends TreeCode {
    private final int root;
    private final Walker walker;

    Code(int root, Walker walker) {
      this.root = root;
      this.walker = walker;
    }

    @Override
    void findLeaves(byte[] columns, int count, int[] leaves, Scratch scratch) {
      Arrays.fill(leaves, 0, count, root);
      walker.walk(columns, leaves, count, scratch);
    }

    @Override
    double fixedCost() {
      return 0;
    }

    @Override
    Code copy() {
      return this;
    }
  }
}
