package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.TreeSink;
import dev.cordwood.engine.pipeline.Ensemble.SourceTree;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/// Writes the trees of a pipeline's ensembles as one forest, with their splits and leaves folded.
final class TreeRewriter {
  /// A tree that adds to fewer of the margins than one in this many is written once for each.
  private static final int MAX_PADDING = 8;

  private record Placed(Ensemble ensemble, LeafRule leaves, SourceTree tree) {}

  private final SplitFolder splits;
  private final MarginFolder sums;
  private final TreeSink forest;
  private long valuesRead;
  private long valuesWritten;
  private long work;

  TreeRewriter(SplitFolder splits, MarginFolder sums, TreeSink forest) {
    this.splits = splits;
    this.sums = sums;
    this.forest = forest;
  }

  /// Ensembles take turns by round, as the classes of a boosted model do.
  void rewrite() {
    Map<Ensemble, List<LeafRule.Share>> shares = new HashMap<>();
    for (int margin = 0; margin < sums.margins().size(); margin++) {
      for (var term : sums.margins().get(margin).weights().entrySet()) {
        shares
            .computeIfAbsent(sums.ensembleOf(term.getKey()), unused -> new ArrayList<>())
            .add(new LeafRule.Share(term.getKey(), margin, term.getValue()));
      }
    }
    List<Placed> trees = new ArrayList<>();
    for (Ensemble ensemble : sums.ensembles()) {
      trees.addAll(place(ensemble, shares.getOrDefault(ensemble, List.of())));
    }
    trees.sort(Comparator.comparingInt(placed -> placed.tree.round()));
    trees.forEach(this::write);
  }

  /// A tree of one output gets only that output's shares, so that many classes cost no more a leaf
  /// than few.
  private List<Placed> place(Ensemble ensemble, List<LeafRule.Share> shares) {
    boolean byLeaf = sums.isFoldedByLeaf(ensemble);
    Map<Integer, List<LeafRule.Share>> byOutput =
        byLeaf
            ? Map.of()
            : shares.stream()
                .collect(Collectors.groupingBy(share -> ensemble.outputOf(share.term())));
    Map<Integer, LeafRule> rules = new HashMap<>();
    List<Placed> placed = new ArrayList<>();
    for (SourceTree tree : ensemble.trees) {
      List<LeafRule.Share> own =
          byLeaf || tree.output() == PackedForest.ALL_OUTPUTS
              ? shares
              : byOutput.getOrDefault(tree.output(), List.of());
      LeafRule rule =
          rules.computeIfAbsent(tree.output(), unused -> new LeafRule(ensemble, own, byLeaf));
      placed.add(new Placed(ensemble, rule, tree));
    }
    return placed;
  }

  private void write(Placed placed) {
    SourceTree tree = placed.tree;
    int[] margins = placed.leaves.margins;
    int width = sums.margins().size();
    boolean vector = margins.length > 1 && width <= MAX_PADDING * margins.length;
    boolean wasVector = tree.output() == PackedForest.ALL_OUTPUTS;
    valuesRead += (long) tree.idCount() * (wasVector ? placed.ensemble.bases.size() : 1);
    valuesWritten += (long) tree.idCount() * (vector ? width : margins.length);
    if (valuesWritten > Limits.MAX_UNFOLDING * valuesRead + Limits.FREELY_FOLDED_VALUES) {
      throw Refusal.unsupported(
          "the steps after its trees would make them more than %d times as large"
              .formatted(Limits.MAX_UNFOLDING));
    }

    work += (long) tree.idCount() * placed.leaves.cost() * (vector ? 1 : margins.length);
    if (work > Limits.MAX_UNFOLDING * valuesRead + Limits.MAX_LEAF_OPERATIONS) {
      throw Refusal.unsupported(
          "the steps after its trees would take more than %d operations to fold into their nodes"
              .formatted(Limits.MAX_LEAF_OPERATIONS));
    }
    if (vector) {
      write(
          placed,
          PackedForest.ALL_OUTPUTS,
          leaf -> new Node.VectorLeaf(placed.leaves.values(tree, leaf, 0, width)));
    } else {
      for (int margin : margins) {
        write(
            placed, margin, leaf -> new Node.Leaf(placed.leaves.values(tree, leaf, margin, 1)[0]));
      }
    }
  }

  private void write(Placed placed, int output, Function<Node.Body, Node.Body> leaves) {
    SourceTree tree = placed.tree;
    forest.addTree(
        output,
        tree.round(),
        tree.idCount(),
        tree.root(),
        id -> {
          Node node = tree.nodes().apply(id);
          Node.Body body =
              node.body() instanceof Node.Split split
                  ? splits.fold(placed.ensemble.feature(split.column()), split)
                  : leaves.apply(node.body());
          return node.withBody(body);
        });
  }
}
