package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.layout.Section;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/// Makes new models from the trees of others.
public final class ModelSurgery {
  private ModelSurgery() {}

  public static Model firstRounds(Model model, int rounds) {
    Metadata old = model.metadata();
    Metadata metadata = changed(old, old.objective(), old.arithmetic(), old.baseMargins());
    ForestBuilder builder = new ForestBuilder(metadata, model.counters());
    copy(model, rounds, 0, 1, metadata, builder);
    return builder.build();
  }

  /// A model whose margins are the sum of both models' margins, and that is otherwise like `first`.
  ///
  /// @throws IllegalArgumentException if one forest cannot stand for both
  public static Model append(Model first, Model second) {
    requireSameInput(first, second);
    require(
        first.metadata().objective().aggregate() == Aggregate.SUM
            && second.metadata().objective().aggregate() == Aggregate.SUM,
        "one of them does not simply add its trees");
    Metadata old = first.metadata();
    Arithmetic arithmetic = commonArithmetic(List.of(first, second));
    List<Double> bases =
        IntStream.range(0, old.outputCount())
            .mapToObj(
                i ->
                    arithmetic
                        .sums()
                        .round(first.packed().baseMargin(i) + second.packed().baseMargin(i)))
            .toList();
    Metadata metadata = changed(old, old.objective(), arithmetic, bases);
    ForestBuilder builder = new ForestBuilder(metadata, first.counters());
    copy(first, first.packed().roundCount(), 0, 1, metadata, builder);
    copy(second, second.packed().roundCount(), first.packed().roundCount(), 1, metadata, builder);
    return builder.build();
  }

  /// A model whose margins, as they enter the link, are the weighted sum of those of the models'
  /// default rounds.
  ///
  /// @throws IllegalArgumentException if one forest cannot stand for all
  public static Model blend(List<Model> models, double[] weights) {
    Model first = models.getFirst();
    Objective old = first.metadata().objective();
    double[] bases = new double[first.packed().outputCount()];
    for (int i = 0; i < models.size(); i++) {
      Model model = models.get(i);
      Objective own = model.metadata().objective();
      requireNoStages(model);
      if (i > 0) {
        requireSameInput(first, model);
      }
      require(own.aggregate().adds(), "one of them does not add its trees");
      require(
          own.link() == old.link() && own.pairing() == old.pairing(),
          "their objectives, "
              + old.name()
              + " and "
              + own.name()
              + ", give margins different meanings");
      require(
          own.classes().isEmpty() || old.classes().isEmpty() || own.classes().equals(old.classes()),
          "they have different classes");
      for (int output = 0; output < bases.length; output++) {
        bases[output] += weights[i] * model.marginFactor() * model.packed().baseMargin(output);
      }
    }
    Arithmetic arithmetic = commonArithmetic(models);
    Metadata metadata =
        changed(
            first.metadata(),
            old.withScale(1).withAggregate(Aggregate.SUM),
            arithmetic,
            Arrays.stream(bases).map(arithmetic.sums()::round).boxed().toList());
    ForestBuilder builder = new ForestBuilder(metadata, first.counters());
    for (int i = 0, round = 0; i < models.size(); i++) {
      Model model = models.get(i);
      copy(
          model,
          model.defaultRounds(),
          round,
          weights[i] * model.marginFactor(),
          metadata,
          builder);
      round += model.defaultRounds();
    }
    return builder.build();
  }

  /// A classifier of two classes with one output, for the other class. Its margin must be the
  /// probability itself, or the log-odds.
  public static Model swapClasses(Model model) {
    Metadata old = model.metadata();
    Objective objective = old.objective();
    Metadata metadata =
        new Metadata(
            old.source(),
            old.features(),
            objective.withClasses(objective.classes().reversed(), 1 - objective.threshold()),
            old.arithmetic(),
            List.of((objective.link() == Link.IDENTITY ? 1 : 0) - old.baseMargins().getFirst()),
            old.bestRounds(),
            old.attributes());
    ForestBuilder builder = new ForestBuilder(metadata, model.counters());
    copy(model, model.packed().roundCount(), 0, -1, metadata, builder);
    return builder.build();
  }

  private static void requireSameInput(Model first, Model second) {
    requireNoStages(first);
    requireNoStages(second);
    Features ours = first.metadata().features();
    Features theirs = second.metadata().features();
    require(
        ours.count() == theirs.count(),
        "they take " + ours.count() + " and " + theirs.count() + " features");
    require(
        ours.names().isEmpty() || theirs.names().isEmpty() || ours.names().equals(theirs.names()),
        "their features have different names");
    require(
        ours.categories().equals(theirs.categories())
            && ours.unseenApart().equals(theirs.unseenApart())
            && ours.hashed().equals(theirs.hashed()),
        "they have different category labels");
    require(
        Double.compare(ours.missing(), theirs.missing()) == 0,
        "they mark missing values differently");
    require(
        first.packed().outputCount() == second.packed().outputCount(),
        "they have different numbers of outputs");
    require(second.counters().count() == 0, "one after the first has counter features");
  }

  private static void requireNoStages(Model model) {
    require(model.metadata().stages().isEmpty(), "one is a pipeline with steps outside its trees");
  }

  private static Arithmetic commonArithmetic(List<Model> models) {
    Arithmetic ours = models.getFirst().metadata().arithmetic();
    boolean sameInputs =
        models.stream().allMatch(model -> model.metadata().arithmetic().inputs() == ours.inputs());
    Precision inputs = sameInputs ? ours.inputs() : Precision.FLOAT64;
    List<Arithmetic> withCategories =
        models.stream()
            .filter(ModelSurgery::hasCategorySplits)
            .map(model -> model.metadata().arithmetic())
            .toList();
    CategoryRule rule = (withCategories.isEmpty() ? ours : withCategories.getFirst()).categories();
    require(
        withCategories.stream().allMatch(own -> own.categories() == rule && own.inputs() == inputs),
        "their libraries read category codes differently");
    return new Arithmetic(inputs, ours.sums(), rule);
  }

  public static boolean hasCategorySplits(Model model) {
    return model.packed().count(Section.SET_ENDS) > 0;
  }

  /// A best round, an interval and a provenance belong to the forest that they were made for, so
  /// they are dropped.
  private static Metadata changed(
      Metadata old, Objective objective, Arithmetic arithmetic, List<Double> bases) {
    Map<String, String> attributes = new HashMap<>(old.attributes());
    attributes.keySet().removeIf(key -> key.startsWith("best_") || key.equals(Metadata.PROVENANCE));
    return new Metadata(
        old.source(),
        old.features(),
        objective,
        arithmetic,
        bases,
        0,
        attributes,
        Optional.empty(),
        old.stages());
  }

  /// Adds a model's first rounds to a builder for `to`, with their leaves multiplied by `factor`.
  public static void copy(
      Model from, int rounds, int firstRound, double factor, Metadata to, ForestBuilder builder) {
    PackedForest forest = from.packed();
    boolean widens = forest.arithmetic().inputs() != to.arithmetic().inputs();
    for (int tree = 0, trees = forest.treesIn(rounds); tree < trees; tree++) {
      TreeNodes nodes = new TreeNodes(forest, tree);
      builder.addTree(
          forest.output(tree),
          firstRound + forest.round(tree),
          nodes.shape.size(),
          0,
          at -> scaled(widens ? widened(nodes.node(at)) : nodes.node(at), factor));
    }
  }

  private static Node scaled(Node node, double factor) {
    Node.Body body =
        switch (node.body()) {
          case Node.Split split -> split;
          case Node.Leaf leaf -> new Node.Leaf((float) (factor * leaf.value()));
          case Node.VectorLeaf leaf -> {
            float[] values = new float[leaf.values().length];
            for (int i = 0; i < values.length; i++) {
              values[i] = (float) (factor * leaf.values()[i]);
            }
            yield new Node.VectorLeaf(values);
          }
          case Node.LinearLeaf leaf ->
              new Node.LinearLeaf(
                  (float) (factor * leaf.fallback()),
                  factor * leaf.constant(),
                  leaf.columns(),
                  Arrays.stream(leaf.weights()).map(weight -> factor * weight).toArray());
        };
    return new Node(body, node.sourceId(), node.cover(), node.gain());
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
