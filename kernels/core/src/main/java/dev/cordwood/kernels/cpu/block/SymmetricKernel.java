package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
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
  /// One level for one vector of rows.
  private static final double SHORT_STEP_COST = 4;

  private final boolean isShort;

  /// If it `isShort`, it takes one vector of rows at a time, for calls that cannot fill a block.
  public SymmetricKernel(boolean isShort) {
    this.isShort = isShort;
  }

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
    return new Draft(
        isShort ? OneVector.INSTANCE : null,
        () -> trees.stream().map(tree -> compile(forest, tree)).toList());
  }

  private TreeCode compile(RankedForest forest, TreeShape tree) {
    int[] tests = new int[tree.height()];
    Arrays.setAll(tests, level -> forest.test(tree, (1 << level) - 1));
    int high = Math.max(0, tests.length - Byte.SIZE);
    Levels low = new Levels(Arrays.copyOfRange(tests, high, tests.length), isShort);
    return high == 0 ? low : new Tall(new Levels(Arrays.copyOf(tests, high), isShort), low);
  }

  /// Limits a pass to one vector of rows, and prepares nothing.
  private enum OneVector implements BlockSetup {
    INSTANCE;

    @Override
    public boolean fits() {
      return true;
    }

    @Override
    public int capacity() {
      return VectorSupport.BYTES;
    }

    @Override
    public double cost(int rowCount) {
      return 0;
    }

    @Override
    public void run(Rows rows, int firstRow, int count, byte[] columns, Scratch scratch) {}
  }

  /// Up to eight levels, from the top down.
  private static final class Levels extends TreeCode.Narrow {
    private final int[] tests;

    /// What each level adds to the number of a row that goes right.
    private final byte[] bits;

    private final boolean isShort;

    Levels(int[] tests, boolean isShort) {
      this.isShort = isShort;
      this.tests = tests;
      this.bits = new byte[tests.length];
      for (int level = 0; level < bits.length; level++) {
        bits[level] = (byte) (1 << (bits.length - 1 - level));
      }
    }

    @Override
    void findExits(byte[] columns, byte[] exits, Scratch scratch) {
      if (isShort) {
        SymmetricLoop.runOne(tests, columns, exits);
      } else {
        SymmetricLoop.run(tests, bits, columns, exits);
      }
    }

    @Override
    double fixedCost() {
      return tests.length * (isShort ? SHORT_STEP_COST : SweepKernel.STEP_COST);
    }

    @Override
    Levels copy() {
      return new Levels(tests.clone(), isShort);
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
