package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.NodeCopy;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import java.util.Arrays;
import java.util.List;

/// Proves that packed sections are a forest: every index is in range and every walk ends. Nothing
/// that reads a [Model] checks these again.
final class ForestValidator {
  private static final int NODES_AT_ONCE = 1024;

  private final PackedForest forest;
  private final Metadata metadata;
  private final int columnCount;
  private final NodeCopy nodes = new NodeCopy(NODES_AT_ONCE);
  private int featureCount;
  private int vectorLeaves;

  ForestValidator(PackedForest forest, Metadata metadata, int columnCount) {
    this.columnCount = columnCount;
    this.forest = forest;
    this.metadata = metadata;
  }

  void validate() {
    checkSizes();
    featureCount = forest.count(Section.FEATURE_COLUMNS);
    for (int feature = 0; feature < featureCount; feature++) {
      checkIndex(forest.inputColumn(feature), columnCount, "input column");
    }
    checkSets();
    checkLinearModels();
    int nodeCount = forest.count(Section.NODES);
    require(
        forest.treeCount() == 0 ? nodeCount == 0 : forest.root(0) == 0, "nodes lie outside trees");
    for (int tree = 0; tree < forest.treeCount(); tree++) {
      try {
        checkTree(tree);
      } catch (Refusal refusal) {
        throw refusal.in("tree " + tree);
      }
    }
    require(metadata.bestRounds() <= forest.roundCount(), "its best round is past its last");
  }

  private void checkSizes() {
    for (Section section : Section.values()) {
      long bytes = forest.section(section).byteSize();
      require(bytes % section.entryBytes() == 0, "section " + section + " ends inside an entry");
      Limits.check(bytes / section.entryBytes(), Integer.MAX_VALUE, "entries in " + section);
    }
    int nodeCount = Limits.check(forest.count(Section.NODES), Limits.MAX_NODES, "nodes");
    for (Section section :
        List.of(Section.SOURCE_IDS, Section.THRESHOLDS, Section.COVERS, Section.GAINS)) {
      boolean leftOut = forest.count(section) == 0 && section != Section.SOURCE_IDS;
      require(
          leftOut || forest.count(section) == nodeCount,
          "section " + section + " has a wrong size");
    }
  }

  private void checkSets() {
    for (int set = 0; set < forest.count(Section.SET_ENDS); set++) {
      checkRange(forest.setStart(set), forest.setEnd(set), Section.SET_MEMBERS);
      double previous = Double.NEGATIVE_INFINITY;
      for (int index = forest.setStart(set); index < forest.setEnd(set); index++) {
        double member = forest.setMember(index);
        require(
            member > previous && Double.isFinite(member) && Double.compare(member, -0.0) != 0,
            "a category set is not ascending finite numbers");
        previous = member;
      }
    }
  }

  private void checkLinearModels() {
    int terms = forest.count(Section.LINEAR_FEATURES);
    require(terms == forest.count(Section.LINEAR_WEIGHTS), "linear terms lack weights");
    for (int model = 0; model < forest.count(Section.LINEAR_ENDS); model++) {
      checkRange(forest.termStart(model), forest.termEnd(model), Section.LINEAR_FEATURES);
    }
    for (int term = 0; term < terms; term++) {
      if (forest.termFeature(term) != PackedForest.CONSTANT_TERM) {
        checkIndex(forest.termFeature(term), featureCount, "feature");
      }
    }
  }

  /// Every node must have exactly one parent, which comes before it. That rules out cycles.
  private void checkTree(int tree) {
    int root = forest.root(tree);
    checkRange(root, forest.end(tree), Section.NODES);
    int size = forest.end(tree) - root;
    require(size > 0, "it has no nodes");
    boolean vector = forest.output(tree) == PackedForest.ALL_OUTPUTS;
    if (!vector) {
      checkIndex(forest.output(tree), forest.outputCount(), "output");
    }
    int earliest = tree == 0 ? 0 : forest.round(tree - 1);
    require(
        forest.round(tree) >= earliest && forest.round(tree) < Integer.MAX_VALUE,
        "its round is out of order");

    int[] blocks = new int[size];
    Arrays.fill(blocks, 1, size, -1);
    for (int at = 0; at < size; at++) {
      if (root + at >= nodes.end()) {
        nodes.load(forest, root + at, forest.count(Section.NODES));
      }
      int tag = nodes.tag(root + at);
      int link = nodes.link(root + at);
      require(blocks[at] >= 0, "a node has no parent");
      require(PackedNode.isWellFormed(tag), "a node has unknown flags");
      if (PackedNode.has(tag, PackedNode.LEAF)) {
        checkLeaf(root + at, vector);
      } else if (PackedNode.has(tag, PackedNode.CONTINUATION)) {
        adopt(blocks, at, link, link);
      } else {
        checkSplit(root + at, tag);
        adopt(blocks, at, blocks[at] + PackedNode.left(link), blocks[at]);
        adopt(blocks, at, blocks[at] + PackedNode.right(link), blocks[at]);
      }
    }
  }

  private static void adopt(int[] blocks, int parent, int child, int block) {
    checkIndex(child, blocks.length, "child");
    require(
        child > parent && blocks[child] < 0,
        "a node is reached twice, by a cycle or a shared child");
    blocks[child] = block;
  }

  private void checkLeaf(int node, boolean vector) {
    int link = nodes.link(node);
    checkIndex(nodes.sourceId(node), Limits.MAX_TREE_NODES, "leaf number");
    if (PackedNode.has(nodes.tag(node), PackedNode.LINEAR)) {
      require(!vector, "a vector leaf is linear");
      checkIndex(link, forest.count(Section.LINEAR_ENDS), "linear model");
    } else if (vector) {
      // Sharing vectors would let a small file stand for a huge table of values.
      require(link == vectorLeaves++, "leaf vectors are out of order");
      checkIndex(link, forest.count(Section.LEAF_VECTORS) / forest.outputCount(), "leaf vector");
    }
  }

  private void checkSplit(int node, int tag) {
    checkIndex(PackedNode.feature(tag), featureCount, "feature");
    if (PackedNode.has(tag, PackedNode.CATEGORICAL)) {
      int set = nodes.valueBits(node);
      checkIndex(set, forest.count(Section.SET_ENDS), "category set");
    } else {
      double threshold = nodes.threshold(node);
      require(!Double.isNaN(threshold), "a threshold is NaN");
      require(
          PackedNode.narrow(threshold) == nodes.value(node),
          "a threshold differs from its exact form");
    }
  }

  private void checkRange(int start, int end, Section section) {
    if (start < 0 || start > end || end > forest.count(section)) {
      throw Refusal.damaged("entries " + start + " to " + end + " are not in section " + section);
    }
  }

  private static void checkIndex(int index, int count, String what) {
    if (index < 0 || index >= count) {
      throw Refusal.damaged(what + " " + index + " is out of range, as there are " + count);
    }
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw Refusal.damaged(problem);
    }
  }
}
