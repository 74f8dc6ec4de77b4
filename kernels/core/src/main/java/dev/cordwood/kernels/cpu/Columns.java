package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// The byte columns of a forest, and each of its splits as a [ByteTest] on them.
final class Columns {
  /// Bounds a thread's scratch memory at 32 MiB.
  private static final int MAX_COLUMNS = 1 << 16;

  private static final long MAX_CATEGORY_TABLE_BYTES = 64L << 20;

  private final PackedForest forest;
  private final List<NumericChannel> numeric = new ArrayList<>();
  private final List<CategoryChannel> categorical = new ArrayList<>();
  private final int[] tests;
  private int count;
  private long categoryTableBytes;

  private Columns(PackedForest forest, int nodeCount) {
    this.forest = forest;
    this.tests = new int[nodeCount];
  }

  /// Derives the columns of the first `treeCount` trees; empty when they would take too much
  /// memory.
  static Optional<Columns> derive(PackedForest forest, int treeCount) {
    Columns columns = new Columns(forest, treeCount == 0 ? 0 : forest.end(treeCount - 1));
    for (int[] splits : columns.splitsByFeatureAndKind()) {
      if (splits.length > 0) {
        columns.add(splits);
      }
      if (columns.isTooLarge()) {
        return Optional.empty();
      }
    }
    return Optional.of(columns);
  }

  Channels channels() {
    return new Channels(numeric, categorical, count);
  }

  int count() {
    return count;
  }

  /// The test of a packed split node.
  int test(int node) {
    return tests[node];
  }

  private boolean isTooLarge() {
    return count > MAX_COLUMNS || categoryTableBytes > MAX_CATEGORY_TABLE_BYTES;
  }

  /// Each feature's plain splits, then each one's splits where zero is missing, then the
  /// categorical.
  private int[][] splitsByFeatureAndKind() {
    int features = forest.count(Section.FEATURE_COLUMNS);
    int[] sizes = new int[3 * features];
    int[] groupOf = new int[tests.length];
    for (int node = 0; node < tests.length; node++) {
      int tag = tag(node);
      int kind =
          PackedNode.has(tag, PackedNode.CATEGORICAL)
              ? 2
              : PackedNode.has(tag, PackedNode.ZERO_IS_MISSING) ? 1 : 0;
      boolean isSplit = !PackedNode.has(tag, PackedNode.LEAF | PackedNode.CONTINUATION);
      groupOf[node] = isSplit ? kind * features + PackedNode.feature(tag) : -1;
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
    return groups;
  }

  private void add(int[] splits) {
    int tag = tag(splits[0]);
    int inputColumn = forest.inputColumn(PackedNode.feature(tag));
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

    // A slot is a window of cuts together with a side for missing values.
    int[] slots = new int[splits.length];
    int[] ranks = new int[splits.length];
    boolean[] used = new boolean[2 * Math.ceilDiv(cuts.length, NumericChannel.WINDOW)];
    for (int i = 0; i < splits.length; i++) {
      ranks[i] = Arrays.binarySearch(cuts, thresholds[i]);
      slots[i] = 2 * (ranks[i] / NumericChannel.WINDOW) + (missingGoesLeft(splits[i]) ? 0 : 1);
      used[slots[i]] = true;
    }

    int[] columnOfSlot = new int[used.length];
    List<NumericChannel.Window> windows = new ArrayList<>();
    for (int slot = 0; slot < used.length; slot++) {
      if (used[slot]) {
        columnOfSlot[slot] = count + windows.size();
        windows.add(
            new NumericChannel.Window(
                slot / 2 * NumericChannel.WINDOW, slot % 2 * NumericChannel.WINDOW));
      }
    }
    numeric.add(
        new NumericChannel(inputColumn, zeroIsMissing, forest.arithmetic(), cuts, count, windows));
    count += windows.size();

    for (int i = 0; i < splits.length; i++) {
      byte cut = NumericChannel.byteOf(ranks[i] % NumericChannel.WINDOW, 0, 0);
      tests[splits[i]] = ByteTest.of(columnOfSlot[slots[i]], cut);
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
      int column = columns.computeIfAbsent(new Question(set, missingGoesLeft(node)), _ -> next);
      if (column == next) {
        distinctSplits.add(node);
        for (int member = forest.setStart(set); member < forest.setEnd(set); member++) {
          members.add(forest.setMember(member));
        }
      }
      tests[node] = ByteTest.of(column, CategoryChannel.CUT);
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
