package dev.cordwood.kernels.device.program;

import dev.cordwood.kernels.layout.PackedForest;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// All that is derived from a forest's packed nodes for a device.
///
/// Order matters only among the trees of one output, so trees are sorted by output, and a thread
/// keeps its one sum in a register. Vector leaves add to every output, and leave the order alone.
public final class ForestProgram {
  public final boolean hasVectorLeaves;
  public final boolean readsPackedNodes;
  public final RankChannels channels;
  public final RankedCode code;
  public final TreeSequence trees;

  /// A `Tree` of `score_sums.c` for each tree of the sequence.
  public final int[] treeTable;

  /// For each output, the start and the end of a stretch of the sequence that holds all its trees.
  public final int[] outputRanges;

  public ForestProgram(PackedForest forest, int treeCount) {
    hasVectorLeaves =
        IntStream.range(0, treeCount).anyMatch(t -> forest.output(t) == PackedForest.ALL_OUTPUTS);
    int[] order =
        IntStream.range(0, treeCount)
            .boxed()
            .sorted(Comparator.comparingInt(tree -> hasVectorLeaves ? 0 : forest.output(tree)))
            .mapToInt(Integer::intValue)
            .toArray();
    List<TreeKernel> kernels = KernelChoice.of(forest, order);
    RankChannels needed = channelsFor(forest, order, kernels);
    if (needed.count() > RankChannels.MAX_CHANNELS) {
      kernels = Collections.nCopies(treeCount, KernelChoice.GENERAL);
      needed = new RankChannels(Stream.empty());
    }
    readsPackedNodes = kernels.contains(KernelChoice.GENERAL);
    channels = needed;
    code = new RankedCode(channels);

    int[] outputs = Arrays.stream(order).map(forest::output).toArray();
    long[] costs = new long[treeCount];
    IntStream.Builder table = IntStream.builder();
    for (int i = 0; i < treeCount; i++) {
      ShapedTree tree = new ShapedTree(forest, order[i]);
      TreeKernel.Entry entry = kernels.get(i).compile(tree, code);
      costs[i] = kernels.get(i).cost(tree);
      // Where the output changes, this may close a run that is still empty, which adds nothing.
      boolean opensRun = i > 0 && run(forest, order[i]) != run(forest, order[i - 1]);
      table.add(entry.root()).add(entry.depth()).add(entry.firstLeaf());
      table.add(outputs[i]).add(opensRun ? 1 : 0);
    }
    treeTable = table.build().toArray();
    trees = new TreeSequence(order, kernels, outputs, costs);
    outputRanges = new int[2 * forest.outputCount()];
    if (hasVectorLeaves) {
      Arrays.setAll(outputRanges, i -> i % 2 * treeCount);
    } else {
      for (int first = 0; first < treeCount; first = trees.outputEnd(first)) {
        outputRanges[2 * outputs[first]] = first;
        outputRanges[2 * outputs[first] + 1] = trees.outputEnd(first);
      }
    }
  }

  private static RankChannels channelsFor(
      PackedForest forest, int[] order, List<TreeKernel> kernels) {
    return new RankChannels(
        IntStream.range(0, order.length)
            .filter(i -> !kernels.get(i).equals(KernelChoice.GENERAL))
            .mapToObj(i -> new ShapedTree(forest, order[i])));
  }

  private static int run(PackedForest forest, int tree) {
    return forest.arithmetic().runOf(forest.round(tree));
  }
}
