package dev.cordwood.trainer.incremental;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/// Grows one tree from rows in memory, and prunes it from the leaves up.
final class ExactGrower {
  private final IncrementalSettings settings;
  private final ExactSplitter splitter;
  private final int classCount;

  ExactGrower(Vocabulary vocabulary, IncrementalSettings settings) {
    this.settings = settings;
    this.splitter = new ExactSplitter(vocabulary.schema(), settings);
    this.classCount = vocabulary.classCount();
  }

  /// A tree whose leaves have counted the chosen rows.
  GenerationNode grow(RowList rows, IntPredicate chosen) {
    int[] members = IntStream.range(0, rows.size()).filter(chosen).toArray();
    return grow(new WeightedTable(rows, members, classCount), 0);
  }

  private GenerationNode grow(WeightedTable table, int depth) {
    SplitNode split =
        depth == settings.maxDepth || table.errorWeight() == 0 ? null : splitter.best(table);
    if (split == null) {
      return leaf(table);
    }
    List<WeightedTable> parts = table.partition(split);
    for (WeightedTable part : parts) {
      split.children.add(grow(part, depth + 1));
    }
    boolean endsHere = split.children.stream().allMatch(LeafNode.class::isInstance);
    return endsHere && isIdle(table, parts, depth) ? leaf(table) : split;
  }

  /// Whether a split into leaves saves too few errors, or, below the root, decides nothing.
  private boolean isIdle(WeightedTable table, List<WeightedTable> leaves, int depth) {
    double errors = leaves.stream().mapToDouble(WeightedTable::errorWeight).sum();
    return table.errorWeight() < settings.pruneRatio * errors
        || (depth > 0 && leaves.stream().map(WeightedTable::majorityClass).distinct().count() == 1);
  }

  private static LeafNode leaf(WeightedTable table) {
    LeafNode leaf = new LeafNode(table.majorityClass());
    for (int place = 0; place < table.size(); place++) {
      leaf.count(table.rows.label(table.row(0, place)), 1);
    }
    return leaf;
  }
}
