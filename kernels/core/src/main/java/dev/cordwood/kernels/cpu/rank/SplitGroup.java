package dev.cordwood.kernels.cpu.rank;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.kernels.layout.Thresholds;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/// A forest's splits on one feature that have one kind of test.
public final class SplitGroup {
  private static final int NUMERIC = 0;
  private static final int ZERO_IS_MISSING = 1;
  private static final int CATEGORICAL = 2;
  private static final int KINDS = 3;

  /// The packed nodes, ascending.
  public final int[] splits;

  public final int inputColumn;

  private final PackedForest forest;
  private final int kind;

  private SplitGroup(PackedForest forest, int[] splits) {
    int tag = PackedNode.tag(forest.nodes(), splits[0]);
    this.forest = forest;
    this.splits = splits;
    this.inputColumn = forest.inputColumn(PackedNode.feature(tag));
    this.kind = kind(tag);
  }

  /// Groups the splits that are taken among the first `nodeCount` nodes. Numeric groups come first,
  /// then those for which zero is missing, then the categorical ones. Each kind is in the order of
  /// the input, so that neighbouring groups read neighbouring values.
  public static List<SplitGroup> of(PackedForest forest, int nodeCount, IntPredicate isTaken) {
    int features = forest.count(Section.FEATURE_COLUMNS);
    int[] sizes = new int[KINDS * features];
    int[] groupOf = new int[nodeCount];
    for (int node = 0; node < nodeCount; node++) {
      int tag = isTaken.test(node) ? PackedNode.tag(forest.nodes(), node) : PackedNode.LEAF;
      boolean isSplit = !PackedNode.has(tag, PackedNode.LEAF | PackedNode.CONTINUATION);
      groupOf[node] = isSplit ? kind(tag) * features + PackedNode.feature(tag) : -1;
      if (isSplit) {
        sizes[groupOf[node]]++;
      }
    }
    int[][] groups = new int[sizes.length][];
    Arrays.setAll(groups, group -> new int[sizes[group]]);
    for (int node = nodeCount - 1; node >= 0; node--) {
      if (groupOf[node] >= 0) {
        groups[groupOf[node]][--sizes[groupOf[node]]] = node;
      }
    }
    return Arrays.stream(groups)
        .filter(splits -> splits.length > 0)
        .map(splits -> new SplitGroup(forest, splits))
        .sorted(
            Comparator.<SplitGroup>comparingInt(group -> group.kind)
                .thenComparingInt(group -> group.inputColumn))
        .toList();
  }

  public boolean isCategorical() {
    return kind == CATEGORICAL;
  }

  public boolean zeroIsMissing() {
    return kind == ZERO_IS_MISSING;
  }

  /// The threshold of each numeric split, with one value for both zeros.
  public double[] thresholds() {
    double[] thresholds = new double[splits.length];
    Arrays.setAll(thresholds, i -> forest.threshold(splits[i]) + 0.0);
    return thresholds;
  }

  /// The distinct [#thresholds], ascending.
  public double[] cuts() {
    return Thresholds.sortedDistinct(thresholds());
  }

  /// The distinct members of the categorical splits' sets, ascending.
  public double[] members() {
    DoubleStream.Builder members = DoubleStream.builder();
    Arrays.stream(splits)
        .map(node -> PackedNode.valueBits(forest.nodes(), node))
        .distinct()
        .forEach(
            set -> {
              for (int member = forest.setStart(set); member < forest.setEnd(set); member++) {
                members.add(forest.setMember(member));
              }
            });
    return Thresholds.sortedDistinct(members.build().toArray());
  }

  private static int kind(int tag) {
    if (PackedNode.has(tag, PackedNode.CATEGORICAL)) {
      return CATEGORICAL;
    }
    return PackedNode.has(tag, PackedNode.ZERO_IS_MISSING) ? ZERO_IS_MISSING : NUMERIC;
  }
}
