package dev.cordwood.kernels.cpu.row;

import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.rank.Channels;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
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
/// A forest may have thousands of category splits, far too many columns to permute. Each lane then
/// reads its side of those from a bit in the row's [LeftTurns].
///
/// The time grows with the number of splits, whatever the shape. Leaf numbers are bytes, which
/// limits it to 256 leaves.
public final class LanesKernel implements RowKernel {
  // The cycles of one step: with one page of columns, with more and for each of them, and with
  // LeftTurns and for each of their channels.
  private static final double STEP_COST = 7;
  private static final double PAGED_STEP_COST = 6;
  private static final double PAGE_COST = 4;
  private static final double TURN_COST = 3;
  private static final double TURN_CHANNEL_COST = 0.5;

  /// Bounds the [LeftTurns] at 32 MiB.
  private static final long MAX_LEFT_TURNS = 1 << 22;

  /// How the kernel answers a forest's category splits: by [LeftTurns], or else from their columns.
  ///
  /// @param columnCount the columns that it reads
  record Reading(boolean byTurns, int columnCount, double stepCost) {
    static Reading of(RankedForest forest) {
      return forest.shared(Reading.class, Reading::cheapest);
    }

    private static Reading cheapest(RankedForest forest) {
      Channels channels = forest.columns.channels();
      int all = channels.columnCount();
      Reading byColumns =
          new Reading(false, all, ColumnPages.count(all) <= 1 ? STEP_COST : pagedCost(all));
      // Every category split reads the one column after the numeric ones.
      int few = channels.numericColumnCount() + 1;
      double cost = pagedCost(few) + TURN_COST + channels.categorical().size() * TURN_CHANNEL_COST;
      return cost < byColumns.stepCost && mostLeftTurns(forest) <= MAX_LEFT_TURNS
          ? new Reading(true, few, cost)
          : byColumns;
    }

    private static double pagedCost(int columnCount) {
      return PAGED_STEP_COST + PAGE_COST * ColumnPages.count(columnCount);
    }

    /// A node sends the members of its set left, and maybe missing values.
    private static long mostLeftTurns(RankedForest forest) {
      PackedForest packed = forest.packed;
      long turns = 0;
      for (TreeShape tree : forest.shapes) {
        for (int at = 0; at < tree.size(); at++) {
          int node = tree.node(at);
          if (!tree.isLeaf(at)
              && PackedNode.has(PackedNode.tag(packed.nodes(), node), PackedNode.CATEGORICAL)) {
            int set = PackedNode.valueBits(packed.nodes(), node);
            turns += 1 + packed.setEnd(set) - packed.setStart(set);
          }
        }
      }
      return turns;
    }
  }

  @Override
  public String name() {
    return "lanes";
  }

  @Override
  public Optional<String> refusal(RankedForest forest, TreeShape tree) {
    return Kernel.refuseManyLeaves(tree)
        .or(() -> ColumnPages.refusal(Reading.of(forest).columnCount));
  }

  @Override
  public int size(TreeShape tree) {
    return tree.leafCount();
  }

  @Override
  public double cost(RankedForest forest, TreeShape largest) {
    return largest.splitCount() * Reading.of(forest).stepCost;
  }

  @Override
  public boolean readsCategoryColumns(RankedForest forest) {
    return !Reading.of(forest).byTurns;
  }

  @Override
  public LaneCode compile(RankedForest forest, List<TreeShape> trees) {
    return new LaneLoops(forest, trees);
  }
}
