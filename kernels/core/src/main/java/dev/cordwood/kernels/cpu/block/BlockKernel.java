package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A [Kernel] that takes one tree through a block of rows.
public interface BlockKernel extends Kernel {
  /// The cycles for one tree and a full block, without its [BlockSetup].
  double cost(RankedForest forest, TreeShape tree);

  /// Whether it walks the tree, or a part, so that a block saves little over its rows one by one.
  default boolean walks() {
    return false;
  }

  /// Whether it reads the byte column of each category split, of which there may be thousands.
  default boolean readsCategoryColumns() {
    return true;
  }

  /// Begins to compile the trees that the planner may give it.
  Draft draft(RankedForest forest, List<TreeShape> trees);

  /// The planner looks at the setup first, and asks for the code only if that is worth its cost.
  ///
  /// @param setup what must be done to each block before the code runs, if anything
  /// @param code makes the code of each tree
  record Draft(@Nullable BlockSetup setup, Supplier<List<? extends TreeCode>> code) {}
}
