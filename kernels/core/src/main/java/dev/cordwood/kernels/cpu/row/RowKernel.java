package dev.cordwood.kernels.cpu.row;

import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;

/// A [Kernel] that takes one row through many trees, with a tree in each byte lane of a vector.
public interface RowKernel extends Kernel {
  /// What its time grows with. A vector of trees is as slow as its largest, so trees of like size
  /// are put together.
  int size(TreeShape tree);

  /// The cycles for one vector of trees, of which this is the largest.
  double cost(RankedForest forest, TreeShape largest);

  /// Whether it reads the byte column of each of the forest's category splits.
  default boolean readsCategoryColumns(RankedForest forest) {
    return true;
  }

  /// Compiles one or more trees, which come largest first.
  LaneCode compile(RankedForest forest, List<TreeShape> trees);

  @Override
  default boolean needsVectors() {
    return true;
  }
}
