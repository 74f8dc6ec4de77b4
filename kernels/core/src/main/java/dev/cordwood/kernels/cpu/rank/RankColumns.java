package dev.cordwood.kernels.cpu.rank;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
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
    return derive(forest, treeCount, node -> true);
  }

  /// The same for only those splits, as packed nodes, that are taken.
  public static Optional<RankColumns> derive(
      PackedForest forest, int treeCount, IntPredicate isTaken) {
    RankColumns columns = new RankColumns(forest, treeCount == 0 ? 0 : forest.end(treeCount - 1));
    for (SplitGroup group : SplitGroup.of(forest, columns.tests.length, isTaken)) {
      if (group.isCategorical()) {
        columns.addCategorical(group);
      } else {
        columns.addNumeric(group);
      }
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

  private void addNumeric(SplitGroup group) {
    int[] splits = group.splits;
    double[] thresholds = group.thresholds();
    NumericChannel channel =
        new NumericChannel(
            group.inputColumn, group.zeroIsMissing(), forest.arithmetic(), group.cuts(), count);
    numeric.add(channel);
    count += channel.columnCount;
    for (int i = 0; i < splits.length; i++) {
      tests[splits[i]] = channel.test(thresholds[i], missingGoesLeft(splits[i]));
    }
  }

  private void addCategorical(SplitGroup group) {
    record Question(int set, boolean missingGoesLeft) {}
    Map<Question, Integer> columns = new HashMap<>();
    IntStream.Builder distinctSplits = IntStream.builder();
    for (int node : group.splits) {
      int set = PackedNode.valueBits(forest.nodes(), node);
      int next = count + columns.size();
      int column = columns.computeIfAbsent(new Question(set, missingGoesLeft(node)), key -> next);
      if (column == next) {
        distinctSplits.add(node);
      }
      tests[node] = ByteSplit.of(column, CategoryChannel.LEFT, false);
    }
    double[] codes = group.members();
    int firstColumn = count;
    count += CategoryChannel.columnsFor(columns.size());
    categoryTableBytes += CategoryChannel.tableBytes(codes.length, columns.size());
    if (!isTooLarge()) {
      categorical.add(
          new CategoryChannel(
              forest, group.inputColumn, codes, distinctSplits.build().toArray(), firstColumn));
    }
  }

  private boolean missingGoesLeft(int node) {
    return PackedNode.has(PackedNode.tag(forest.nodes(), node), PackedNode.MISSING_LEFT);
  }
}
