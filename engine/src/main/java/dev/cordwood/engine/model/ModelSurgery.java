package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.layout.Section;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Makes new models from the trees of others.
public final class ModelSurgery {
  private ModelSurgery() {}

  public static Model firstRounds(Model model, int rounds) {
    Metadata old = model.metadata();
    Metadata metadata = changed(old, old.arithmetic(), old.baseMargins());
    ForestBuilder builder = new ForestBuilder(metadata, model.counters());
    copy(model, model.packed().treesIn(rounds), 0, metadata, builder);
    return builder.build();
  }

  /// A model whose margins are the sum of both models' margins, and that is otherwise like `first`.
  ///
  /// @throws IllegalArgumentException if one forest cannot stand for both
  public static Model append(Model first, Model second) {
    requireSameInput(first, second);
    Metadata old = first.metadata();
    Arithmetic arithmetic = commonArithmetic(first, second);
    List<Double> bases =
        IntStream.range(0, old.outputCount())
            .mapToObj(
                i ->
                    arithmetic
                        .sums()
                        .round(first.packed().baseMargin(i) + second.packed().baseMargin(i)))
            .toList();
    Metadata metadata = changed(old, arithmetic, bases);
    ForestBuilder builder = new ForestBuilder(metadata, first.counters());
    copy(first, first.packed().treeCount(), 0, metadata, builder);
    copy(second, second.packed().treeCount(), first.packed().roundCount(), metadata, builder);
    return builder.build();
  }

  private static void requireSameInput(Model first, Model second) {
    Features ours = first.metadata().features();
    Features theirs = second.metadata().features();
    require(
        ours.count() == theirs.count(),
        "they take " + ours.count() + " and " + theirs.count() + " features");
    require(
        ours.names().isEmpty() || theirs.names().isEmpty() || ours.names().equals(theirs.names()),
        "their features have different names");
    require(
        ours.categories().equals(theirs.categories()) && ours.hashed().equals(theirs.hashed()),
        "they have different category labels");
    require(
        first.packed().outputCount() == second.packed().outputCount(),
        "they have different numbers of outputs");
    require(second.counters().count() == 0, "the second has counter features");
    require(
        first.metadata().objective().aggregate() == Aggregate.SUM
            && second.metadata().objective().aggregate() == Aggregate.SUM,
        "one of them does not simply add its trees");
  }

  private static Arithmetic commonArithmetic(Model first, Model second) {
    Arithmetic ours = first.metadata().arithmetic();
    Arithmetic theirs = second.metadata().arithmetic();
    Precision inputs = ours.inputs() == theirs.inputs() ? ours.inputs() : Precision.FLOAT64;
    CategoryRule rule = hasCategorySplits(first) ? ours.categories() : theirs.categories();
    for (Model model : List.of(first, second)) {
      Arithmetic own = model.metadata().arithmetic();
      require(
          !hasCategorySplits(model) || (own.categories() == rule && own.inputs() == inputs),
          "their libraries read category codes differently");
    }
    return new Arithmetic(inputs, ours.sums(), rule);
  }

  private static boolean hasCategorySplits(Model model) {
    return model.packed().count(Section.SET_ENDS) > 0;
  }

  /// A best round belongs to the forest that was validated, so it is dropped.
  private static Metadata changed(Metadata old, Arithmetic arithmetic, List<Double> bases) {
    Map<String, String> attributes = new HashMap<>(old.attributes());
    attributes.keySet().removeIf(key -> key.startsWith("best_"));
    return new Metadata(
        old.source(), old.features(), old.objective(), arithmetic, bases, 0, attributes);
  }

  private static void copy(
      Model from, int trees, int firstRound, Metadata to, ForestBuilder builder) {
    PackedForest forest = from.packed();
    boolean widens = forest.arithmetic().inputs() != to.arithmetic().inputs();
    for (int tree = 0; tree < trees; tree++) {
      TreeNodes nodes = new TreeNodes(forest, tree);
      builder.addTree(
          forest.output(tree),
          firstRound + forest.round(tree),
          nodes.shape.size(),
          0,
          at -> widens ? widened(nodes.node(at)) : nodes.node(at));
    }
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
    return new Node(wide, node.sourceId(), node.cover(), node.gain());
  }

  private static void require(boolean condition, String obstacle) {
    if (!condition) {
      throw new IllegalArgumentException("the forests cannot be joined, as " + obstacle);
    }
  }
}
