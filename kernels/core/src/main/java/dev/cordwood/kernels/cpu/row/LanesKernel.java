package dev.cordwood.kernels.cpu.row;

import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;
import java.util.Optional;

/// `lanes`: takes one row through all the splits of many trees, with a tree in each byte lane.
///
/// A lone row has no other rows to fill a vector with, but it has hundreds of trees. In step `s`,
/// every lane applies its own tree's split `s`, and picks the byte that it compares by a permute of
/// the row's columns ([ColumnPages]).
///
/// Splits are taken from left to right, so split `s` lies between leaves `s` and `s + 1`. A lane
/// holds the leftmost leaf that no split has yet ruled out. A row that goes right at a split cannot
/// end in its left subtree, so a lane that holds a leaf of that subtree moves to `s + 1`:
///
/// ```text
///        a          step   split   the row goes   the lane holds
///      /   \          0      b        right             1
///     b     c         1      a        left              1
///    / \   / \        2      c        right             1    (1 is not below c)
///   0   1 2   3
/// ```
///
/// The time grows with the number of splits, whatever the shape. Leaf numbers are bytes, which
/// limits it to 256 leaves.
public final class LanesKernel implements RowKernel {
  @Override
  public String name() {
    return "lanes";
  }

  @Override
  public Optional<String> refusal(RankedForest forest, TreeShape tree) {
    return Kernel.refuseManyLeaves(tree).or(() -> ColumnPages.refusal(forest));
  }

  @Override
  public int size(TreeShape tree) {
    return tree.leafCount();
  }

  @Override
  public double cost(RankedForest forest, TreeShape largest) {
    int pages = ColumnPages.count(forest);
    return largest.splitCount() * (pages <= 1 ? 7 : 6 + 4.0 * pages);
  }

  @Override
  public LaneCode compile(RankedForest forest, List<TreeShape> trees) {
    return new LaneLoops(forest, trees);
  }
}
