package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.program.LeafPath;
import dev.cordwood.kernels.cpu.program.LeafTable;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.program.WalkCode;
import dev.cordwood.kernels.cpu.program.Walker;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// `sweep-walk` and `bits-walk`: sweep the top of a tree that is too large to sweep whole, and walk
/// the rest.
///
/// Sweeping a split costs the same however few rows reach it, and walking costs by the row. So the
/// root, which all rows pass, is far cheaper to sweep, and a split that one row in a thousand
/// reaches is cheaper to walk. The sweep takes the busiest splits while they pay, 255 at most. Each
/// of its exits is a node, from which the [WalkKernel]'s descent goes on.
public final class SweepWalkKernel implements BlockKernel {
  /// The cycles to start a row's walk at its exit, to see that it has ended, and to add its leaf.
  private static final double ROW_COST = 8;

  private final Sweeping top;
  private final String name;

  /// `top` sweeps the tops of the trees.
  public SweepWalkKernel(Sweeping top) {
    this.top = top;
    this.name = String.join("-", top.name(), Walker.NAME);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean needsVectors() {
    return top.needsVectors();
  }

  @Override
  public Preference preference(RankedForest forest, TreeShape tree) {
    return tree.leafCount() > LeafTable.BYTE_LEAVES ? Preference.BY_COST : Preference.NEVER;
  }

  /// The sweep covers about as many levels as a full tree of as many exits has.
  @Override
  public double cost(RankedForest forest, TreeShape tree) {
    double walked = Math.max(0, forest.walkDepth(tree) - LeafPath.MAX_HEIGHT);
    return LeafTable.BYTE_LEAVES * top.stepCost()
        + (ROW_COST + walked * Walker.STEP_COST) * VectorSupport.BLOCK_ROWS;
  }

  @Override
  public boolean walks() {
    return true;
  }

  @Override
  public Draft draft(RankedForest forest, List<TreeShape> trees) {
    return new Draft(top.setup(forest), () -> compile(forest, trees));
  }

  private List<Code> compile(RankedForest forest, List<TreeShape> trees) {
    // Sweeping a split pays when this share of the rows would otherwise walk through it.
    double minShare = top.stepCost() / VectorSupport.BLOCK_ROWS / Walker.STEP_COST;
    WalkCode walk = WalkCode.byTree(trees, forest.columns);
    Walker walker = new Walker.ManyRows(walk);
    List<Code> codes = new ArrayList<>();
    for (TreeShape tree : trees) {
      int index = codes.size();
      Sweep sweep = Sweep.top(tree, forest.columns, forest.shares(tree), minShare);
      int[] places = Arrays.stream(sweep.exits).map(at -> walk.place(index, at)).toArray();
      codes.add(new Code(top.compile(forest, sweep), places, walker));
    }
    return codes;
  }

  private static final class Code extends TreeCode {
    private final TreeCode.Narrow top;
    private final int[] placeByExit;
    private final Walker walker;

    Code(TreeCode.Narrow top, int[] placeByExit, Walker walker) {
      this.top = top;
      this.placeByExit = placeByExit;
      this.walker = walker;
    }

    @Override
    void findLeaves(byte[] columns, int count, int[] leaves, Scratch scratch) {
      byte[] exits = top.exits(columns, 0, scratch);
      for (int row = 0; row < count; row++) {
        leaves[row] = placeByExit[exits[row] & 0xFF];
      }
      walker.walk(columns, leaves, count, scratch);
    }

    @Override
    double fixedCost() {
      return top.fixedCost();
    }

    @Override
    Code copy() {
      return new Code(top.copy(), placeByExit.clone(), walker);
    }
  }
}
