package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/// The first tree and one more for each rebuild that was kept. Leaves redirect only to later
/// generations, so every walk ends.
///
/// A learned row has a branch at every split on its way, and branches are never taken away. Its
/// leaf can therefore be found again at any time, and need not be stored.
final class Generations {
  final List<GenerationNode> roots;

  Generations(List<GenerationNode> roots) {
    this.roots = new ArrayList<>(roots);
  }

  boolean isEmpty() {
    return roots.isEmpty();
  }

  /// The leaf that answers for any row. A code without a branch gets the answer of the last
  /// redirecting leaf on the way, or else goes with the missing values.
  LeafNode answer(double[] row) {
    LeafNode passed = null;
    GenerationNode node = roots.getFirst();
    while (true) {
      switch (node) {
        case SplitNode split -> {
          int branch = split.branchOf(row[split.feature]);
          if (branch < 0 && passed != null) {
            return passed;
          }
          node = split.children.get(branch < 0 ? split.heaviest : branch);
        }
        case LeafNode leaf -> {
          if (leaf.isLive()) {
            return leaf;
          }
          passed = leaf;
          node = roots.get(leaf.redirect);
        }
      }
    }
  }

  /// Counts a row at its leaf, and returns that. A code without a branch gets a new leaf with the
  /// row's label.
  LeafNode learn(double[] row, int label) {
    GenerationNode end = follow(row);
    LeafNode leaf = end instanceof LeafNode reached ? reached : new LeafNode(label);
    if (end instanceof SplitNode split) {
      split.addBranch(row[split.feature], leaf);
    }
    leaf.count(label, 1);
    return leaf;
  }

  /// The live leaf that a row ends at, or the split that has no branch for it.
  GenerationNode follow(double[] row) {
    GenerationNode node = roots.getFirst();
    while (true) {
      switch (node) {
        case SplitNode split -> {
          int branch = split.branchOf(row[split.feature]);
          if (branch < 0) {
            return split;
          }
          node = split.children.get(branch);
        }
        case LeafNode leaf -> {
          if (leaf.isLive()) {
            return leaf;
          }
          node = roots.get(leaf.redirect);
        }
      }
    }
  }

  List<LeafNode> liveLeaves() {
    List<LeafNode> leaves = new ArrayList<>();
    roots.forEach(root -> root.forEachLeaf(leaves::add));
    leaves.removeIf(leaf -> !leaf.isLive());
    return leaves;
  }

  void write(StateWriter out) {
    out.writeList(roots, root -> root.write(out));
  }

  static Generations read(StateReader in, Vocabulary vocabulary) {
    int featureCount = vocabulary.schema().featureCount();
    int classCount = vocabulary.classCount();
    List<GenerationNode> roots = in.readList(() -> GenerationNode.read(in, featureCount, 0));
    for (int generation = 0; generation < roots.size(); generation++) {
      int own = generation;
      roots
          .get(own)
          .forEachLeaf(
              leaf -> {
                Objects.checkIndex(leaf.label, classCount);
                in.require(
                    leaf.isLive() || (leaf.redirect > own && leaf.redirect < roots.size()),
                    "a leaf redirects to no later generation");
              });
    }
    return new Generations(roots);
  }
}
