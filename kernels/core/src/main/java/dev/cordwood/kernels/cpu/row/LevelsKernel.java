package dev.cordwood.kernels.cpu.row;

import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;
import java.util.Optional;

/// `levels`: takes one row down many trees a level at a time, with a tree in each byte lane.
///
/// A lane holds its `LeafPath` so far, which is also the number of the node that it has reached on
/// this level. The level's nodes are loaded in turn, and each lane keeps the test of the one that
/// is its own. One permute then picks every lane's byte from the row's columns ([ColumnPages]), and
/// one compare adds a turn to every path. A lane that holds `0b10` keeps the test of node 2, and
/// goes on to `0b100` or `0b101`.
///
/// A node costs two loads where the [LanesKernel] needs three and a permute, but every level counts
/// as full. So this suits bushy trees. Paths are bytes, which limits it to eight levels.
///
/// In a symmetric tree one node stands for each level. That is the `symmetric` kernel for one row.
public final class LevelsKernel implements RowKernel {
  private final boolean symmetric;

  public LevelsKernel(boolean symmetric) {
    this.symmetric = symmetric;
  }

  @Override
  public String name() {
    return symmetric ? "symmetric" : "levels";
  }

  @Override
  public Optional<String> refusal(RankedForest forest, TreeShape tree) {
    return symmetric && !forest.isSymmetric()
        ? Optional.of(NOT_SYMMETRIC)
        : Kernel.refuseManyLevels(tree).or(() -> ColumnPages.refusal(forest.columns.count()));
  }

  @Override
  public Preference preference(RankedForest forest, TreeShape tree) {
    if (!symmetric) {
      return Preference.BY_COST;
    }
    return forest.gainsBySymmetry() ? Preference.ALWAYS : Preference.NEVER;
  }

  /// In a full tree a leaf's path is also its place from the left.
  @Override
  public boolean numbersByPath() {
    return !symmetric;
  }

  @Override
  public int size(TreeShape tree) {
    return tree.height();
  }

  @Override
  public double cost(RankedForest forest, TreeShape largest) {
    int pages = ColumnPages.count(forest.columns.count());
    int levels = largest.height();
    int nodes = symmetric ? levels : (1 << levels) - 1;
    return nodes * (pages <= 1 ? 3.5 : 5) + levels * (6 + 4.0 * pages);
  }

  @Override
  public LaneCode compile(RankedForest forest, List<TreeShape> trees) {
    return new LevelLoops(forest, trees, symmetric);
  }
}
