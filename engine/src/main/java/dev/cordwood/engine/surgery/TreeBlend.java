package dev.cordwood.engine.surgery;

import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/// The trees of a weighted sum of forests. Trees of different forests that have the same splits
/// send every row to the same leaf, so they become one tree with the weighted sum of their leaves.
final class TreeBlend {
  /// A tree of one of the forests.
  ///
  /// @param widens whether it rounds its input to float32, and the blend does not
  private record Part(PackedForest forest, int tree, double factor, boolean widens) {
    List<Node> nodes() {
      TreeNodes packed = new TreeNodes(forest, tree);
      List<Node> nodes = new ArrayList<>();
      for (int at = 0; at < packed.shape.size(); at++) {
        nodes.add(widens ? widened(packed.node(at)) : packed.node(at));
      }
      return nodes;
    }
  }

  /// A tree of the blend.
  private record Sum(int round, List<Part> parts) {}

  /// One part's version of a node.
  private record Term(Node node, double factor) {}

  private final Metadata to;
  private final List<Sum> sums = new ArrayList<>();
  private int roundCount;

  TreeBlend(Metadata to) {
    this.to = to;
  }

  /// Adds a model's first rounds after those so far, with their leaves multiplied by `factor`.
  TreeBlend append(Model from, int rounds, double factor) {
    for (Part part : partsOf(from, rounds, factor)) {
      sums.add(
          new Sum(roundCount + from.packed().round(part.tree), new ArrayList<>(List.of(part))));
    }
    roundCount += rounds;
    return this;
  }

  /// As [#append], but a tree joins an earlier one of its structure, if there is one.
  void merge(Model from, int rounds, double factor) {
    Map<DoubleBuffer, Deque<Sum>> open = new HashMap<>();
    for (Sum sum : sums) {
      open.computeIfAbsent(structureOf(sum.parts.getFirst()), unused -> new ArrayDeque<>())
          .add(sum);
    }
    int lastAppended = -1;
    for (Part part : partsOf(from, rounds, factor)) {
      Deque<Sum> alike = open.get(structureOf(part));
      if (alike != null && !alike.isEmpty()) {
        alike.remove().parts.add(part);
      } else {
        int round = from.packed().round(part.tree);
        roundCount += round == lastAppended ? 0 : 1;
        lastAppended = round;
        sums.add(new Sum(roundCount - 1, new ArrayList<>(List.of(part))));
      }
    }
  }

  void addTo(ForestBuilder builder, int firstRound) {
    for (Sum sum : sums) {
      List<List<Node>> versions = sum.parts.stream().map(Part::nodes).toList();
      Part first = sum.parts.getFirst();
      builder.addTree(
          first.forest.output(first.tree),
          firstRound + sum.round,
          versions.getFirst().size(),
          0,
          at -> {
            List<Term> terms = new ArrayList<>();
            for (int i = 0; i < versions.size(); i++) {
              terms.add(new Term(versions.get(i).get(at), sum.parts.get(i).factor));
            }
            return added(terms);
          });
    }
  }

  private List<Part> partsOf(Model from, int rounds, double factor) {
    PackedForest forest = from.packed();
    boolean widens = forest.arithmetic().inputs() != to.arithmetic().inputs();
    List<Part> parts = new ArrayList<>();
    for (int tree = 0, trees = forest.treesIn(rounds); tree < trees; tree++) {
      parts.add(new Part(forest, tree, factor, widens));
    }
    return parts;
  }

  /// All of a tree but its leaves' numbers. Nodes come breadth-first, which also fixes the shape.
  private static DoubleBuffer structureOf(Part part) {
    DoubleStream.Builder words = DoubleStream.builder().add(part.forest.output(part.tree));
    for (Node node : part.nodes()) {
      if (node.body() instanceof Node.Split split) {
        words.add(split.column()).add(split.missingGoesLeft() ? 1 : 0);
      }
      switch (node.body()) {
        case Node.NumericSplit test ->
            words.add(test.zeroIsMissing() ? -1 : -2).add(test.threshold());
        case Node.CategorySplit set ->
            Arrays.stream(set.members()).forEach(words.add(set.members().length));
        case Node.LinearLeaf leaf ->
            Arrays.stream(leaf.columns())
                .asDoubleStream()
                .forEach(words.add(-2.0 - leaf.columns().length));
        default -> words.add(-1);
      }
    }
    return DoubleBuffer.wrap(words.build().toArray());
  }

  /// The first term lends its statistics.
  private static Node added(List<Term> terms) {
    Node first = terms.getFirst().node;
    Node.Body body =
        switch (first.body()) {
          case Node.Split split -> split;
          case Node.Leaf unused ->
              new Node.Leaf((float) sum(terms, Node.Leaf.class, Node.Leaf::value));
          case Node.VectorLeaf leaf -> {
            float[] values = new float[leaf.values().length];
            for (int i = 0; i < values.length; i++) {
              int output = i;
              values[i] = (float) sum(terms, Node.VectorLeaf.class, each -> each.values()[output]);
            }
            yield new Node.VectorLeaf(values);
          }
          case Node.LinearLeaf leaf -> {
            double[] weights = new double[leaf.weights().length];
            Arrays.setAll(
                weights, i -> sum(terms, Node.LinearLeaf.class, each -> each.weights()[i]));
            yield new Node.LinearLeaf(
                (float) sum(terms, Node.LinearLeaf.class, Node.LinearLeaf::fallback),
                sum(terms, Node.LinearLeaf.class, Node.LinearLeaf::constant),
                leaf.columns(),
                weights);
          }
        };
    return first.withBody(body);
  }

  private static <L> double sum(List<Term> terms, Class<L> kind, ToDoubleFunction<L> number) {
    // Adding to minus zero keeps the sign of a lone zero.
    double sum = -0.0;
    for (Term term : terms) {
      sum += term.factor * number.applyAsDouble(kind.cast(term.node.body()));
    }
    return sum;
  }

  private static Node widened(Node node) {
    if (!(node.body() instanceof Node.NumericSplit split)) {
      return node;
    }
    Node.Split wide =
        new Node.NumericSplit(
            split.column(),
            PackedNode.widen((float) split.threshold()),
            split.missingGoesLeft(),
            split.zeroIsMissing(),
            split.left(),
            split.right());
    return node.withBody(wide);
  }
}
