package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.PackedForest;

/// `plain`: walks the packed nodes as they are, by `PlainWalk`, and compares the row's own values.
///
/// The other kernels first prepare every feature that the forest uses. That is wasted on a lone row
/// whose paths meet few of them, and impossible when their code would take too much memory. This
/// one accepts any forest and prepares nothing. It takes all the trees or none.
public final class PlainKernel implements Kernel {
  static final String NAME = "plain";

  /// One level of one descent, a mispredicted branch included.
  private static final double STEP_COST = 20;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean needsVectors() {
    return false;
  }

  /// The cycles for one row in all the trees.
  public double cost(RankedForest forest) {
    return cost(forest.shapes.stream().mapToDouble(forest::walkDepth).sum(), forest.shapes.size());
  }

  /// The cycles for one row that takes so many steps in all.
  public static double cost(double steps, int treeCount) {
    return (steps + treeCount) * STEP_COST;
  }

  /// The program sums `capacity` rows at a time.
  public static Program compile(PackedForest forest, int treeCount, int capacity) {
    return new PlainProgram(forest, treeCount, capacity);
  }
}
