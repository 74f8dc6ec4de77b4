package dev.cordwood.kernels.cpu.plan;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.cpu.block.BlockKernel;
import dev.cordwood.kernels.cpu.block.BlockPlanner;
import dev.cordwood.kernels.cpu.block.BlockProgram;
import dev.cordwood.kernels.cpu.block.PlainKernel;
import dev.cordwood.kernels.cpu.plan.Schedule.Offer;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.row.RowKernel;
import dev.cordwood.kernels.cpu.row.RowPlanner;
import dev.cordwood.kernels.cpu.row.RowProgram;
import dev.cordwood.kernels.cpu.walk.DirectKernel;
import dev.cordwood.kernels.cpu.walk.DirectPlanner;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// Compiles the programs that suit a forest, and schedules them by their prices.
final class CheapestPlanner {
  static final double NO_RIVAL = Double.POSITIVE_INFINITY;

  /// Bounds the sums of a block at 24 MiB.
  private static final int MAX_BLOCK_OUTPUTS = 4096;

  // No call may be slower than its rows one by one, so a program must promise to repay its fixed
  // cost more than once. Without AVX-512, the prices of a block's kernels are that much too low.
  private static final double BLOCK_MARGIN = 1.8;
  private static final double SMALL_CALL_MARGIN = 1.15;

  private CheapestPlanner() {}

  /// Without `vectors`, the schedule runs no vector code at all.
  static Schedule ranked(RankedForest forest, boolean vectors) {
    DirectPlanner direct = forest.shared(DirectPlanner.class, DirectPlanner::new);
    Offer rows = forLoneRows(forest, direct, vectors);
    if (forest.packed.outputCount() > MAX_BLOCK_OUTPUTS) {
      return Schedule.of(rows.program());
    }
    List<BlockKernel> kernels = Kernels.forBlocks(vectors);
    if (direct.hasLargeTrees()) {
      DirectKernel kernel = direct.cheapestForBlocks(vectors);
      Optional<Program> walked = direct.forBlocks(kernel, BlockPlanner.leastCost(forest, kernels));
      if (walked.isPresent()) {
        double breakEven = direct.breakEven(kernel, rows.cost().applyAsDouble(1));
        return Schedule.of(rows.program(), breakEven, walked.get());
      }
    }
    List<Offer> offers = new ArrayList<>(List.of(rows));
    BlockProgram blocks = BlockPlanner.cheapest(forest, kernels, vectors);
    offers.add(new Offer(blocks, blocks.cost(forest, BLOCK_MARGIN)));
    if (vectors) {
      forSmallCalls(forest)
          .ifPresent(small -> offers.add(new Offer(small, small.cost(forest, SMALL_CALL_MARGIN))));
    }
    return Schedule.cheapest(offers);
  }

  /// The program for full blocks alone. It is empty for a forest that has too many outputs, or
  /// whose trees are so large that the choice depends on the other programs.
  static Optional<Program> forBlocks(RankedForest forest, boolean vectors) {
    return forest.packed.outputCount() > MAX_BLOCK_OUTPUTS
            || forest.shared(DirectPlanner.class, DirectPlanner::new).hasLargeTrees()
        ? Optional.empty()
        : Optional.of(BlockPlanner.cheapest(forest, Kernels.forBlocks(vectors), vectors));
  }

  /// For a forest whose ranks would take too much memory.
  static Schedule unranked(PackedForest packed, int treeCount) {
    if (!DirectPlanner.fitsTheHeap(packed)) {
      return plain(packed, treeCount);
    }
    DirectPlanner direct = new DirectPlanner(packed, treeCount);
    Optional<Program> rows = direct.forRows(PlainKernel.cost(direct.steps(), treeCount));
    double breakEven = direct.breakEven(DirectKernel.SCALAR, direct.rowCost());
    return rows.map(lone -> directly(packed, direct, lone, breakEven))
        .orElseGet(() -> plain(packed, treeCount));
  }

  /// The scalar [DirectKernel], in blocks from that many rows on if they fit.
  static Schedule directly(
      PackedForest packed, DirectPlanner direct, Program rows, double minBlockRows) {
    Optional<Program> blocks =
        packed.outputCount() > MAX_BLOCK_OUTPUTS
            ? Optional.empty()
            : direct.forBlocks(DirectKernel.SCALAR, NO_RIVAL);
    return Schedule.of(rows, minBlockRows, blocks.orElse(rows));
  }

  static Schedule plain(PackedForest packed, int treeCount) {
    int capacity = packed.outputCount() > MAX_BLOCK_OUTPUTS ? 1 : BLOCK_ROWS;
    return Schedule.of(PlainKernel.compile(packed, treeCount, capacity));
  }

  private static Offer forLoneRows(RankedForest forest, DirectPlanner direct, boolean vectors) {
    RowPlanner planner = new RowPlanner(forest);
    List<RowPlanner.Share> shares = planner.cheapest(Kernels.of(RowKernel.class, vectors));
    double rankedCost = planner.cost(shares);
    double plainCost = Kernels.PLAIN.cost(forest);
    // Any walk misses the cache as the direct one does, but lanes read their tables in order.
    double inLanes = shares.stream().mapToInt(share -> share.trees().size()).sum();
    double misses = direct.missCost() * inLanes / Math.max(1, forest.shapes.size());
    Optional<Program> walked = direct.forRows(Math.min(rankedCost - misses, plainCost));
    if (walked.isPresent()) {
      return Offer.byRow(walked.get(), direct.rowCost());
    }
    return rankedCost <= plainCost
        ? Offer.byRow(new RowProgram(forest, shares, vectors), rankedCost)
        : Offer.byRow(PlainKernel.compile(forest.packed, forest.shapes.size(), 1), plainCost);
  }

  /// Empty if most trees would have to be walked, which a whole block does as well.
  private static Optional<BlockProgram> forSmallCalls(RankedForest forest) {
    if (forest.gainsBySymmetry()) {
      return BlockPlanner.only(forest, Kernels.SHORT_SYMMETRIC, true);
    }
    long accepted =
        forest.shapes.stream()
            .filter(tree -> Kernels.STRIP.refusal(forest, tree).isEmpty())
            .count();
    return 2 * accepted > forest.shapes.size()
        ? Optional.of(BlockPlanner.cheapest(forest, List.of(Kernels.STRIP, Kernels.WALK), true))
        : Optional.empty();
  }
}
