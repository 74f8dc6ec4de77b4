package dev.cordwood.kernels.device.program;

import java.util.Arrays;
import java.util.List;

/// A forest's trees in the order in which a device runs them, with what the host must know to cut
/// them into launches. Trees are numbered by their place here.
public final class TreeSequence {
  private final int[] sources;
  private final List<TreeKernel> kernels;
  private final long[] costBefore;
  private final int[] kernelEnds;
  private final int[] outputEnds;
  private final long largestCost;

  TreeSequence(int[] sources, List<TreeKernel> kernels, int[] outputs, long[] costs) {
    int count = sources.length;
    this.sources = sources;
    this.kernels = kernels;
    this.largestCost = Arrays.stream(costs).max().orElse(0);
    this.costBefore = new long[count + 1];
    this.kernelEnds = new int[count];
    this.outputEnds = new int[count];
    for (int tree = 0; tree < count; tree++) {
      costBefore[tree + 1] = costBefore[tree] + costs[tree];
    }
    for (int tree = count - 1, next = count; tree >= 0; next = tree--) {
      boolean isLast = next == count;
      kernelEnds[tree] =
          isLast || !kernels.get(next).equals(kernels.get(tree)) ? next : kernelEnds[next];
      outputEnds[tree] = isLast || outputs[next] != outputs[tree] ? next : outputEnds[next];
    }
  }

  public int count() {
    return sources.length;
  }

  /// The tree's number in the forest.
  public int source(int tree) {
    return sources[tree];
  }

  public TreeKernel kernel(int tree) {
    return kernels.get(tree);
  }

  /// In the forest's order.
  public List<String> kernelNames() {
    String[] names = new String[count()];
    for (int tree = 0; tree < names.length; tree++) {
      names[sources[tree]] = kernels.get(tree).name();
    }
    return List.of(names);
  }

  /// The sum of [TreeKernel#cost] from `first` to before `end`.
  public long cost(int first, int end) {
    return costBefore[end] - costBefore[first];
  }

  /// Of any one tree.
  public long largestCost() {
    return largestCost;
  }

  /// The end of the trees from `first` on that add to its output.
  public int outputEnd(int first) {
    return outputEnds[first];
  }

  /// The end of the trees from `first` on that share its kernel and together cost at most
  /// `maxCost`. That is always one tree or more.
  public int launchEnd(int first, long maxCost) {
    int found = Arrays.binarySearch(costBefore, costBefore[first] + maxCost);
    return Math.clamp(found >= 0 ? found : -found - 2, first + 1, kernelEnds[first]);
  }
}
