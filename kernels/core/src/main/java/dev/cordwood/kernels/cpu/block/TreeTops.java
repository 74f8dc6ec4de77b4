package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.LeafPath;
import dev.cordwood.kernels.cpu.program.LeafTable;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.rank.BlockRanker;
import dev.cordwood.kernels.cpu.rank.RankColumns;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/// A vector [Sweep] of the busiest splits of each tree, for a walk that goes on from its exits
/// without ranks. Only the thresholds of those splits are ranked, however many the trees have.
public final class TreeTops {
  private final BlockRanker ranker;
  private final Sweep[] sweeps;

  private TreeTops(List<TreeShape> shapes, List<BitSet> swept, RankColumns columns) {
    this.ranker = new BlockRanker(columns.channels(), true);
    this.sweeps = new Sweep[shapes.size()];
    Arrays.setAll(sweeps, tree -> new Sweep(shapes.get(tree), columns, swept.get(tree)));
  }

  /// Sweeps the splits that are dearer to walk at `walkStepCost` cycles a row. It is empty when
  /// their columns would take too much memory.
  public static Optional<TreeTops> of(
      PackedForest forest, List<TreeShape> shapes, double walkStepCost) {
    List<BitSet> swept = new ArrayList<>();
    BitSet nodes = new BitSet();
    for (TreeShape shape : shapes) {
      swept.add(Sweep.busiest(shape, RankedForest.shares(forest, shape), minShare(walkStepCost)));
      swept.getLast().stream().map(shape::node).forEach(nodes::set);
    }
    return RankColumns.derive(forest, shapes.size(), nodes::get)
        .map(columns -> new TreeTops(shapes, swept, columns));
  }

  /// About how many steps a top spares a row: those of the levels whose splits have the least share
  /// or more.
  public static double levels(double walkStepCost) {
    return Math.min(LeafPath.MAX_HEIGHT, 1 - Math.log(minShare(walkStepCost)) / Math.log(2));
  }

  /// The cycles to sweep a tree's top for a block, however few rows that holds.
  public static double cost(TreeShape shape, double walkStepCost) {
    double splits = Math.min(LeafTable.BYTE_LEAVES, 2 / minShare(walkStepCost));
    return Math.min(shape.splitCount(), splits) * SweepKernel.STEP_COST;
  }

  private static double minShare(double walkStepCost) {
    return SweepKernel.STEP_COST / BLOCK_ROWS / walkStepCost;
  }

  /// The position in a tree of each of its exits.
  public int[] exitPositions(int tree) {
    return sweeps[tree].exits;
  }

  /// Returns the columns of a block, for [#sweep].
  public byte[] rank(Rows rows, int firstRow, int count, Scratch scratch) {
    return ranker.rank(rows, firstRow, count, scratch);
  }

  /// Returns the exit of each row in a tree.
  public byte[] sweep(int tree, byte[] columns, Scratch scratch) {
    byte[] exits = scratch.reserve(TreeCode.EXITS, 1)[0];
    SweepLoop.run(sweeps[tree], columns, exits);
    return exits;
  }
}
