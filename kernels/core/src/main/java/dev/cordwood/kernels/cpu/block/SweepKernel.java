package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;
import org.jspecify.annotations.Nullable;

/// `sweep`: applies every split of a tree to every row of a block, with a row in each byte lane.
///
/// A walk does less work, but each row goes to a node of its own, and vectors cannot gather from
/// scattered places quickly. A sweep gathers nothing. Each row holds the number of the leftmost
/// leaf that it may still reach, at first 0. Then each split, parents first, moves on the rows that
/// stand at its own leftmost leaf and go right:
///
/// ```text
///        a          split   rows that hold   and go right, get   rows P Q R hold
///      /   \                                                          0 0 0
///     b     c         a           0                  2                0 0 2
///    / \   / \        b           0                  1                0 1 2
///   0   1 2   3       c           2                  3                0 1 3
/// ```
///
/// Here P goes left everywhere, Q goes right at `b` alone, and R goes right everywhere. R is not
/// moved at `b`, since it no longer holds 0.
///
/// The time grows with the number of splits and not with the depth, so this suits small trees of
/// any shape. Leaf numbers are bytes, which limits it to 256 leaves.
public final class SweepKernel extends Sweeping {
  static final double STEP_COST = 13;

  @Override
  public String name() {
    return "sweep";
  }

  @Override
  public boolean needsVectors() {
    return true;
  }

  @Override
  public double cost(RankedForest forest, TreeShape tree) {
    return tree.splitCount() * STEP_COST + VectorLeafAdder.cost(tree.leafCount());
  }

  @Override
  double stepCost() {
    return STEP_COST;
  }

  @Override
  @Nullable BlockSetup setup(RankedForest forest) {
    return null;
  }

  @Override
  TreeCode.Narrow compile(RankedForest forest, Sweep sweep) {
    return new Code(sweep);
  }

  private static final class Code extends TreeCode.Narrow {
    private final Sweep sweep;

    Code(Sweep sweep) {
      this.sweep = sweep;
    }

    @Override
    void findExits(byte[] columns, byte[] exits, Scratch scratch) {
      SweepLoop.run(sweep, columns, exits);
    }

    @Override
    double fixedCost() {
      return sweep.steps() * STEP_COST;
    }

    @Override
    Code copy() {
      return new Code(new Sweep(sweep));
    }
  }
}
