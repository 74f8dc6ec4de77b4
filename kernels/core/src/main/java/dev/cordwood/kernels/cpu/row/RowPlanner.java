package dev.cordwood.kernels.cpu.row;

import dev.cordwood.kernels.cpu.Groups;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.program.Walker;
import dev.cordwood.kernels.cpu.rank.Channels;
import dev.cordwood.kernels.cpu.rank.RowRanker;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Gives each tree the [RowKernel] that is cheapest for a lone row, or leaves it to be walked.
public final class RowPlanner {
  // The cycles to write one column, and to add one tree's leaf.
  private static final double COLUMN_COST = 0.5;
  private static final double TREE_COST = 4;

  /// One kernel's trees, in the order in which it takes them.
  public record Share(RowKernel kernel, List<Integer> trees) {}

  private final RankedForest forest;
  private final double[] depths;

  public RowPlanner(RankedForest forest) {
    this.forest = forest;
    this.depths = forest.shapes.stream().mapToDouble(forest::walkDepth).toArray();
  }

  /// Every tree in one kernel, which accepts them.
  public List<Share> only(RowKernel kernel) {
    return depths.length == 0
        ? List.of()
        : List.of(new Share(kernel, largestFirst(kernel, unused -> true)));
  }

  /// The cheapest of: each tree in the kernel that suits it, or as many as possible in any one
  /// kernel, which leaves fewer lanes empty.
  public List<Share> cheapest(List<RowKernel> kernels) {
    List<List<RowKernel>> candidates = new ArrayList<>();
    for (TreeShape tree : forest.shapes) {
      List<RowKernel> cheapestFirst = Kernel.candidates(kernels, forest, tree);
      cheapestFirst.sort(Comparator.comparingDouble(kernel -> kernel.cost(forest, tree)));
      candidates.add(cheapestFirst);
    }
    List<RowKernel> useful =
        kernels.reversed().stream()
            .filter(kernel -> candidates.stream().anyMatch(own -> own.contains(kernel)))
            .toList();
    List<List<Share>> plans = new ArrayList<>();
    plans.add(divide(useful, candidates, List::getFirst));
    for (RowKernel favourite : useful) {
      plans.add(
          divide(useful, candidates, own -> own.contains(favourite) ? favourite : own.getFirst()));
      if (candidates.stream().allMatch(own -> own.contains(favourite))) {
        plans.add(only(favourite));
      }
    }
    return Collections.min(plans, Comparator.comparingDouble(this::cost));
  }

  /// The cycles of a [RowProgram].
  public double cost(List<Share> shares) {
    double cycles = Arrays.stream(depths).sum() * Walker.STEP_COST;
    for (Share share : shares) {
      cycles -= vectors(share.trees).mapToDouble(group -> saving(share.kernel, group)).sum();
    }
    return cycles
        + depths.length * TREE_COST
        + RowRanker.cost(forest.columns.channels())
        + channelsRead(forest, shares).columnCount() * COLUMN_COST;
  }

  /// Those whose columns a [RowProgram] must fill. The walk reads all.
  static Channels channelsRead(RankedForest forest, List<Share> shares) {
    int servedWithout =
        shares.stream()
            .filter(share -> !share.kernel.readsCategoryColumns(forest))
            .mapToInt(share -> share.trees.size())
            .sum();
    Channels all = forest.columns.channels();
    return servedWithout == forest.shapes.size() ? all.withoutCategories() : all;
  }

  /// Gives each tree the pick of its candidates, but leaves out each vector of trees that is
  /// quicker to walk.
  private List<Share> divide(
      List<RowKernel> kernels,
      List<List<RowKernel>> candidates,
      Function<List<RowKernel>, RowKernel> pick) {
    List<Share> shares = new ArrayList<>();
    for (RowKernel kernel : kernels) {
      IntPredicate isPicked =
          tree ->
              !candidates.get(tree).isEmpty() && pick.apply(candidates.get(tree)).equals(kernel);
      List<Integer> trees =
          vectors(largestFirst(kernel, isPicked))
              .filter(group -> saving(kernel, group) > 0)
              .flatMap(List::stream)
              .toList();
      if (!trees.isEmpty()) {
        shares.add(new Share(kernel, trees));
      }
    }
    return shares;
  }

  /// The cycles that a kernel saves over the walk on one vector of trees.
  private double saving(RowKernel kernel, List<Integer> group) {
    return group.stream().mapToDouble(tree -> depths[tree]).sum() * Walker.STEP_COST
        - kernel.cost(forest, forest.shapes.get(group.getFirst()));
  }

  private List<Integer> largestFirst(RowKernel kernel, IntPredicate isTaken) {
    return IntStream.range(0, depths.length)
        .filter(isTaken)
        .boxed()
        .sorted(Comparator.comparingInt(tree -> -kernel.size(forest.shapes.get(tree))))
        .toList();
  }

  private static Stream<List<Integer>> vectors(List<Integer> trees) {
    return Groups.of(trees, VectorSupport.BYTES);
  }
}
