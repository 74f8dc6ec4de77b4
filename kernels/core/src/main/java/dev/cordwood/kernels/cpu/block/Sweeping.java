package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A kernel that runs a [Sweep] over every split of a tree.
public abstract class Sweeping implements BlockKernel {
  /// The cycles of one step over a whole block, however many rows that holds.
  abstract double stepCost();

  abstract @Nullable BlockSetup setup(RankedForest forest);

  abstract TreeCode.Narrow compile(RankedForest forest, Sweep sweep);

  @Override
  public final Optional<String> refusal(RankedForest forest, TreeShape tree) {
    return Kernel.refuseManyLeaves(tree);
  }

  @Override
  public final Draft draft(RankedForest forest, List<TreeShape> trees) {
    return new Draft(
        setup(forest),
        () ->
            trees.stream()
                .map(tree -> compile(forest, Sweep.whole(tree, forest.columns)))
                .toList());
  }
}
