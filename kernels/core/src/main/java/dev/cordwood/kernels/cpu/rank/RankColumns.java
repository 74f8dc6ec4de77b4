package dev.cordwood.kernels.cpu.rank;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// The byte columns of a forest, and each of its splits as a [ByteSplit] on them.
public final class RankColumns {
  /// Bounds a call's scratch memory at 32 MiB.
  private static final int MAX_COLUMNS = 1 << 16;

  private static final long MAX_CATEGORY_TABLE_BYTES = 64L << 20;

  private final PackedForest forest;
  private final List<NumericChannel> numeric = new ArrayList<>();
  private final List<CategoryChannel> categorical = new ArrayList<>();
  private final int[] tests;
  private int count;
  private long categoryTableBytes;

  private RankColumns(PackedForest forest, int nodeCount) {
    this.forest = forest;
    this.tests = new int[nodeCount];
  }

  /// Derives the columns of the first `treeCount` trees; empty when they would take too much
  /// memory.
  public static Optional<RankColumns> derive(PackedForest forest, int treeCount) {
    RankColumns columns = new RankColumns(forest, treeCount == 0 ? 0 : forest.end(treeCount - 1));
    for (int[] splits : columns.splitsByFeatureAndKind()) {
      columns.add(splits);
      if (columns.isTooLarge()) {
        return Optional.empty();
      }
    }
    return Optional.of(columns);
  }

  public Channels channels() {
    return new Channels(numeric, categorical, count);
  }

  public int count() {
    return count;
  }

  /// The test of a packed split node.
  public int test(int node) {
    return tests[node];
  }

  private boolean isTooLarge() {
    return count > MAX_COLUMNS || categoryTableBytes > MAX_CATEGORY_TABLE_BYTES;
  }

  /// One group for each feature and kind of test. Numeric kinds come first, each in the order of
  /// the input, so that neighbouring channels read neighbouring values.
  private List<int[]> splitsByFeatureAndKind() {
    int features = forest.count(Section.FEATURE_COLUMNS);
    int[] sizes = new int[3 * features];
    int[] groupOf = new int[tests.length];
    for (int node = 0; node < tests.length; node++) {
      int tag = tag(node);
      boolean isSplit = !PackedNode.has(tag, PackedNode.LEAF | PackedNode.CONTINUATION);
      groupOf[node] = isSplit ? kind(node) * features + PackedNode.feature(tag) : -1;
      if (isSplit) {
        sizes[groupOf[node]]++;
      }
    }
    int[][] groups = new int[sizes.length][];
    Arrays.setAll(groups, group -> new int[sizes[group]]);
    for (int node = tests.length - 1; node >= 0; node--) {
      if (groupOf[node] >= 0) {
        groups[groupOf[node]][--sizes[groupOf[node]]] = node;
      }
    }
    return Arrays.stream(groups)
        .filter(splits -> splits.length > 0)
        .sorted(
            Comparator.<int[]>comparingInt(splits -> kind(splits[0]))
                .thenComparingInt(splits -> inputColumn(splits[0])))
        .toList();
  }

  private int kind(int node) {
    return PackedNode.has(tag(node), PackedNode.CATEGORICAL)
        ? 2
        : PackedNode.has(tag(node), PackedNode.ZERO_IS_MISSING) ? 1 : 0;
  }

  private int inputColumn(int node) {
    return forest.inputColumn(PackedNode.feature(tag(node)));
  }

  private void add(int[] splits) {
    int tag = tag(splits[0]);
    int inputColumn = inputColumn(splits[0]);
    if (PackedNode.has(tag, PackedNode.CATEGORICAL)) {
      addCategorical(inputColumn, splits);
    } else {
      addNumeric(inputColumn, PackedNode.has(tag, PackedNode.ZERO_IS_MISSING), splits);
    }
  }

  private void addNumeric(int inputColumn, boolean zeroIsMissing, int[] splits) {
    double[] thresholds = new double[splits.length];
    Arrays.setAll(thresholds, i -> forest.threshold(splits[i]) + 0.0);
    double[] cuts = sortedDistinct(thresholds.clone());

    NumericChannel channel =
        new NumericChannel(inputColumn, zeroIsMissing, forest.arithmetic(), cuts, count);
    numeric.add(channel);
    count += channel.columnCount;
    for (int i = 0; i < splits.length; i++) {
      tests[splits[i]] = channel.test(thresholds[i], missingGoesLeft(splits[i]));
    }
  }

  private void addCategorical(int inputColumn, int[] splits) {
    record Question(int set, boolean missingGoesLeft) {}
    Map<Question, Integer> columns = new HashMap<>();
    IntStream.Builder distinctSplits = IntStream.builder();
    DoubleStream.Builder members = DoubleStream.builder();
    for (int node : splits) {
      int set = PackedNode.valueBits(forest.nodes(), node);
      int next = count + columns.size();
      int column = columns.computeIfAbsent(new Question(set, missingGoesLeft(node)), key -> next);
      if (column == next) {
        distinctSplits.add(node);
        for (int member = forest.setStart(set); member < forest.setEnd(set); member++) {
          members.add(forest.setMember(member));
        }
      }
      tests[node] = ByteSplit.of(column, CategoryChannel.LEFT, false);
    }
    double[] codes = sortedDistinct(members.build().toArray());
    int firstColumn = count;
    count += CategoryChannel.columnsFor(columns.size());
    categoryTableBytes += CategoryChannel.tableBytes(codes.length, columns.size());
    if (!isTooLarge()) {
      categorical.add(
          new CategoryChannel(
              forest, inputColumn, codes, distinctSplits.build().toArray(), firstColumn));
    }
  }

  private boolean missingGoesLeft(int node) {
    return PackedNode.has(tag(node), PackedNode.MISSING_LEFT);
  }

  private int tag(int node) {
    return PackedNode.tag(forest.nodes(), node);
  }

  private static double[] sortedDistinct(double[] values) {
    Arrays.sort(values);
    int kept = 0;
    for (double value : values) {
      if (kept == 0 || value != values[kept - 1]) {
        values[kept++] = value;
      }
    }
    return Arrays.copyOf(values, kept);
  }
}
