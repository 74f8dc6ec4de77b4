package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;

/// `strip`: the [SweepKernel] for a *strip* of one or two vectors of rows, where a block has eight.
/// It serves calls that cannot fill a block, and forests of many category splits at any size, since
/// its [StripColumns] hold eight of those in a byte.
///
/// With so few vectors, a step must not wait long for the one before. So splits are taken from
/// right to left, where split `s` lies between leaves `s` and `s + 1`. A row that goes right at a
/// split cannot end in its left subtree. Each row holds the leftmost leaf that is ruled out so far,
/// which takes one minimum a step. The last leaf that is found not to be ruled out is the row's:
///
/// ```text
///        a          split   the row goes   ruled out from   its leaf, so far
///      /   \                                    none              3
///     b     c       2: c       left             none              2
///    / \   / \      1: a       right             0                2
///   0   1 2   3     0: b       left              0                2
/// ```
///
/// Leaf numbers are bytes, which limits it to 256 leaves.
public final class StripKernel extends Sweeping {
  /// One step for a whole strip.
  private static final double STEP_COST = 7;

  private static final int BLOCK_STRIPS = VectorSupport.BLOCK_ROWS / StripColumns.ROWS;

  @Override
  public String name() {
    return "strip";
  }

  @Override
  public boolean needsVectors() {
    return true;
  }

  @Override
  public boolean readsCategoryColumns() {
    return false;
  }

  @Override
  public double cost(RankedForest forest, TreeShape tree) {
    return tree.splitCount() * stepCost() + VectorLeafAdder.cost(tree.leafCount());
  }

  @Override
  double stepCost() {
    return BLOCK_STRIPS * STEP_COST;
  }

  @Override
  StripColumns setup(RankedForest forest) {
    return forest.shared(StripColumns.class, StripColumns::new);
  }

  @Override
  TreeCode.Narrow compile(RankedForest forest, Sweep sweep) {
    return new Steps(sweep, setup(forest));
  }

  /// A tree's splits from right to left. A row goes right when its byte in the column at `starts`,
  /// under the mask, is above the cut.
  static final class Steps extends TreeCode.Narrow {
    /// Lanes hold leaf numbers plus this, so that a signed compare orders them.
    static final byte LEAF_ZERO = Byte.MIN_VALUE;

    final int[] starts;
    final byte[] cuts;

    /// Empty in a forest without categories.
    final byte[] masks;

    /// The leftmost leaf below each split.
    final byte[] firsts;

    private Steps(Sweep sweep, StripColumns columns) {
      int count = sweep.steps();
      starts = new int[count];
      cuts = new byte[count];
      masks = new byte[columns.hasCategories() ? count : 0];
      firsts = new byte[count];
      for (int step = 0; step < count; step++) {
        int at = count - Byte.toUnsignedInt(sweep.nexts[step]);
        StripColumns.Test test = columns.translate(sweep.tests[step]);
        starts[at] = test.start();
        cuts[at] = test.cut();
        firsts[at] = (byte) (sweep.firsts[step] + LEAF_ZERO);
        if (masks.length > 0) {
          masks[at] = test.mask();
        }
      }
    }

    private Steps(Steps original) {
      starts = original.starts.clone();
      cuts = original.cuts.clone();
      masks = original.masks.clone();
      firsts = original.firsts.clone();
    }

    @Override
    void findExits(byte[] columns, byte[] exits, Scratch scratch) {
      StripColumns.Strip strip = scratch.get(StripColumns.STRIP);
      if (strip.isOneVector) {
        StripLoops.sweepOne(this, strip.columns, exits);
      } else {
        StripLoops.sweepTwo(this, strip.columns, exits);
      }
    }

    @Override
    double fixedCost() {
      return starts.length * STEP_COST;
    }

    @Override
    Steps copy() {
      return new Steps(this);
    }
  }
}
