package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.block.BlockKernel.Draft;
import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Gives each tree the [BlockKernel] that is cheapest for a full block.
public final class BlockPlanner {
  private BlockPlanner() {}

  /// `kernels` must include one that takes any tree and needs no setup. Of two that cost the same,
  /// the earlier wins. Without `vectors`, the program runs no vector code at all.
  public static BlockProgram cheapest(
      RankedForest forest, List<BlockKernel> kernels, boolean vectors) {
    List<BlockKernel> chosen =
        forest.shapes.stream().map(tree -> cheapestFor(tree, forest, kernels)).toList();
    Map<BlockKernel, Draft> drafts = drafts(forest, chosen);
    for (BlockSetup setup : BlockProgram.setups(drafts)) {
      List<BlockKernel> others = new ArrayList<>(kernels);
      others.removeIf(
          kernel -> drafts.containsKey(kernel) && setup.equals(drafts.get(kernel).setup()));
      // Planes cost more than they save when few splits share each.
      if (!setup.fits() || setup.cost(VectorSupport.BLOCK_ROWS) >= saving(forest, chosen, others)) {
        return cheapest(forest, others, vectors);
      }
    }
    return new BlockProgram(forest, chosen, drafts, vectors);
  }

  /// The least cycles that [#cheapest] could take for a full block.
  public static double leastCost(RankedForest forest, List<BlockKernel> kernels) {
    return forest.columns.count() * BlockProgram.COLUMN_COST
        + forest.columns.channels().size() * BlockProgram.RANK_COST * VectorSupport.BLOCK_ROWS
        + forest.shapes.stream()
            .mapToDouble(tree -> cheapestFor(tree, forest, kernels).cost(forest, tree))
            .sum();
  }

  /// Every tree in one kernel, which accepts them. It is empty if the kernel's setup does not fit.
  public static Optional<BlockProgram> only(
      RankedForest forest, BlockKernel kernel, boolean vectors) {
    List<BlockKernel> chosen = Collections.nCopies(forest.shapes.size(), kernel);
    Map<BlockKernel, Draft> drafts = drafts(forest, chosen);
    return BlockProgram.setups(drafts).stream().allMatch(BlockSetup::fits)
        ? Optional.of(new BlockProgram(forest, chosen, drafts, vectors))
        : Optional.empty();
  }

  private static BlockKernel cheapestFor(
      TreeShape tree, RankedForest forest, List<BlockKernel> kernels) {
    return Collections.min(
        Kernel.candidates(kernels, forest, tree),
        Comparator.comparingDouble(kernel -> kernel.cost(forest, tree)));
  }

  /// How much more the trees would cost if only the `others` were there.
  private static double saving(
      RankedForest forest, List<BlockKernel> chosen, List<BlockKernel> others) {
    double saving = 0;
    for (int index = 0; index < chosen.size(); index++) {
      TreeShape tree = forest.shapes.get(index);
      if (!others.contains(chosen.get(index))) {
        saving +=
            cheapestFor(tree, forest, others).cost(forest, tree)
                - chosen.get(index).cost(forest, tree);
      }
    }
    return saving;
  }

  private static Map<BlockKernel, Draft> drafts(RankedForest forest, List<BlockKernel> chosen) {
    Map<BlockKernel, List<TreeShape>> trees = new LinkedHashMap<>();
    for (int tree = 0; tree < chosen.size(); tree++) {
      trees
          .computeIfAbsent(chosen.get(tree), key -> new ArrayList<>())
          .add(forest.shapes.get(tree));
    }
    Map<BlockKernel, Draft> drafts = new LinkedHashMap<>();
    trees.forEach((kernel, own) -> drafts.put(kernel, kernel.draft(forest, own)));
    return drafts;
  }
}
