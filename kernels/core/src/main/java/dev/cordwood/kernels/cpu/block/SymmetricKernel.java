package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/// `symmetric`: for forests of symmetric, or oblivious, trees, such as CatBoost grows.
///
/// All nodes at one depth of such a tree have the same test, so no row needs to know which node it
/// has reached. Each level is one compare for a vector of rows, and gives one bit of the leaf's
/// number. With the levels `a`, `b` and `c`, a row that goes right at `a` and `c` is in leaf
/// `0b101`. Six levels take 6 steps where the [SweepKernel] takes 63.
///
/// A byte holds eight levels. A taller tree, of up to sixteen, is run in two parts.
public final class SymmetricKernel implements BlockKernel {
  @Override
  public String name() {
    return "symmetric";
  }

  @Override
  public boolean needsVectors() {
    return true;
  }

  @Override
  public Optional<String> refusal(RankedForest forest, TreeShape tree) {
    return forest.isSymmetric() ? Optional.empty() : Optional.of(NOT_SYMMETRIC);
  }

  @Override
  public Preference preference(RankedForest forest, TreeShape tree) {
    return forest.gainsBySymmetry() ? Preference.ALWAYS : Preference.NEVER;
  }

  @Override
  public double cost(RankedForest forest, TreeShape tree) {
    return tree.height() * SweepKernel.STEP_COST + VectorLeafAdder.cost(tree.leafCount());
  }

  @Override
  public Draft draft(RankedForest forest, List<TreeShape> trees) {
    return new Draft(null, () -> trees.stream().map(tree -> compile(forest, tree)).toList());
  }

  private static TreeCode compile(RankedForest forest, TreeShape tree) {
    int[] tests = new int[tree.height()];
    Arrays.setAll(tests, level -> forest.test(tree, (1 << level) - 1));
    int high = Math.max(0, tests.length - Byte.SIZE);
    Levels low = new Levels(Arrays.copyOfRange(tests, high, tests.length));
    return high == 0 ? low : new Tall(new Levels(Arrays.copyOf(tests, high)), low);
  }

  /// Up to eight levels, from the top down.
  private static final class Levels extends TreeCode.Narrow {
    private final int[] tests;

    /// What each level adds to the number of a row that goes right.
    private final byte[] bits;

    Levels(int[] tests) {
      this.tests = tests;
      this.bits = new byte[tests.length];
      for (int level = 0; level < bits.length; level++) {
        bits[level] = (byte) (1 << (bits.length - 1 - level));
      }
    }

    @Override
    void findExits(byte[] columns, byte[] exits, Scratch scratch) {
      SymmetricLoop.run(tests, bits, columns, exits);
    }

    @Override
    double fixedCost() {
      return tests.length * SweepKernel.STEP_COST;
    }

    @Override
    Levels copy() {
      return new Levels(tests.clone());
    }
  }

  private static final class Tall extends TreeCode {
    private final Levels high;
    private final Levels low;

    /// `high` has the levels above the last eight.
    Tall(Levels high, Levels low) {
      this.high = high;
      this.low = low;
    }

    @Override
    void findLeaves(byte[] columns, int count, int[] leaves, Scratch scratch) {
      byte[] highBits = high.exits(columns, 0, scratch);
      byte[] lowBits = low.exits(columns, 1, scratch);
      for (int row = 0; row < count; row++) {
        leaves[row] = (highBits[row] & 0xFF) << Byte.SIZE | (lowBits[row] & 0xFF);
      }
    }

    @Override
    double fixedCost() {
      return low.fixedCost();
    }

    @Override
    Tall copy() {
      return new Tall(high.copy(), low.copy());
    }
  }
}
