package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;

/// `bits`: the [SweepKernel] without vectors, with a row in each bit of a long.
///
/// A set of rows is a bit mask, called a plane. Once for each block, [BitPlanes] finds the rows
/// that go right at every possible split. Each leaf has a plane of the rows that hold its number,
/// and a split moves 64 rows from one leaf's plane to another's with an AND and an XOR:
///
/// ```text
///   rows at the split's leftmost leaf    1 1 0 1
///   rows that go right                   0 1 1 1
///   moved to the right child's first     0 1 0 1    AND
///   left behind                          1 0 0 0    XOR
/// ```
///
/// It takes trees of up to 256 leaves, and pays when many splits share the cost of the planes.
public final class BitsKernel extends Sweeping {
  /// It includes the step's share of turning planes back into leaf numbers.
  private static final double STEP_COST = 4.0 * BitPlanes.WORDS;

  @Override
  public String name() {
    return "bits";
  }

  @Override
  public boolean needsVectors() {
    return false;
  }

  @Override
  public double cost(RankedForest forest, TreeShape tree) {
    return tree.leafCount() * STEP_COST;
  }

  @Override
  double stepCost() {
    return STEP_COST;
  }

  @Override
  BitPlanes setup(RankedForest forest) {
    return forest.shared(BitPlanes.class, BitPlanes::new);
  }

  @Override
  TreeCode.Narrow compile(RankedForest forest, Sweep sweep) {
    return new Code(setup(forest), sweep);
  }

  private static final class Code extends TreeCode.Narrow {
    private final BitPlanes planes;
    private final Sweep sweep;

    Code(BitPlanes planes, Sweep sweep) {
      this.planes = planes;
      this.sweep = sweep;
    }

    @Override
    void findExits(byte[] columns, byte[] exits, Scratch scratch) {
      scratch.get(BitLoops.SLOT).run(planes, sweep, exits);
    }

    @Override
    double fixedCost() {
      return sweep.steps() * STEP_COST;
    }

    @Override
    Code copy() {
      return new Code(planes, new Sweep(sweep));
    }
  }
}
