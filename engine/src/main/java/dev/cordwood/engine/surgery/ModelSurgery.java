package dev.cordwood.engine.surgery;

import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.layout.Section;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
    requireNoStages(first);
    requireNoStages(second);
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
  /// default rounds. Trees with the same splits become one.
  ///
  /// @throws IllegalArgumentException if one forest cannot stand for all
  public static Model blend(List<Model> models, double[] weights) {
    Model first = models.getFirst();
    Objective old = first.metadata().objective();
    for (int i = 0; i < models.size(); i++) {
      Model model = models.get(i);
      Objective own = model.metadata().objective();
      if (!VoteShares.areAllOf(first.metadata()) || !VoteShares.areAllOf(model.metadata())) {
        requireNoStages(model);
        requireNoStages(first);
      }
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
          model.metadata().quantiles().equals(first.metadata().quantiles()),
          "they predict different quantiles");
    }
    requireSameNames(
        models, each -> each.features().names(), "their features have different names");
    requireSameNames(models, each -> each.objective().classes(), "they have different classes");
    return weightedSum(models, weights);
  }

  /// The default rounds of a model that adds its trees, with margins that enter the link unscaled.
  public static Model summed(Model model) {
    return weightedSum(List.of(model), new double[] {1});
  }

  private static Model weightedSum(List<Model> models, double[] weights) {
    Model first = models.getFirst();
    double[] factors = new double[weights.length];
    Arrays.setAll(factors, i -> weights[i] * meanFactor(models.get(i)));
    double[] bases = new double[first.packed().outputCount()];
    for (int i = 0; i < factors.length; i++) {
      for (int output = 0; output < bases.length; output++) {
        bases[output] += factors[i] * models.get(i).packed().baseMargin(output);
      }
    }
    Arithmetic arithmetic = commonArithmetic(models);
    Metadata metadata =
        changed(
            first.metadata(),
            first.metadata().objective().withScale(1).withAggregate(Aggregate.SUM),
            arithmetic,
            Arrays.stream(bases).map(arithmetic.sums()::round).boxed().toList());
    ForestBuilder builder = new ForestBuilder(metadata, first.counters());
    TreeBlend trees = new TreeBlend(metadata).append(first, first.defaultRounds(), factors[0]);
    for (int i = 1; i < factors.length; i++) {
      trees.merge(models.get(i), models.get(i).defaultRounds(), factors[i]);
    }
    trees.addTo(builder, 0);
    return builder.build();
  }

  /// As [Model#marginFactor], but it also turns a random forest's votes into their mean.
  public static double meanFactor(Model model) {
    return VoteShares.areAllOf(model.metadata())
        ? 1.0 / Math.max(1, model.defaultRounds())
        : model.marginFactor();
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
        ours.formats().isEmpty()
            || theirs.formats().isEmpty()
            || ours.formats().equals(theirs.formats()),
        "they read dates or amounts differently");
    require(
        Double.compare(ours.missing(), theirs.missing()) == 0,
        "they mark missing values differently");
    require(
        first.packed().outputCount() == second.packed().outputCount(),
        "they have different numbers of outputs");
    require(
        second.counters().count() == 0
            || first
                    .packed()
                    .section(Section.COUNTERS)
                    .mismatch(second.packed().section(Section.COUNTERS))
                < 0,
        "one after the first has counter features of its own");
  }

  /// A model without names suits any other, so it is not enough to compare each with the first.
  private static void requireSameNames(
      List<Model> models, Function<Metadata, List<String>> names, String obstacle) {
    Stream<List<String>> given =
        models.stream().map(Model::metadata).map(names).filter(own -> !own.isEmpty());
    require(given.distinct().count() <= 1, obstacle);
  }

  private static void requireNoStages(Model model) {
    require(
        model.metadata().stages().isEmpty(),
        "one has steps outside its trees, as a pipeline or an isotonic calibration does");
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
    new TreeBlend(to).append(from, rounds, factor).addTo(builder, firstRound);
  }

  private static void require(boolean condition, String obstacle) {
    if (!condition) {
      throw new IllegalArgumentException("the forests cannot be joined, as " + obstacle);
    }
  }
}
