package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.importer.onnx.NodeGraph.Tree;
import dev.cordwood.engine.importer.onnx.NodeGraph.Vote;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import dev.cordwood.engine.model.Refusal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// What an ensemble's sums mean. Where the specification is silent, ONNX Runtime decides.
///
/// @param objective the meaning of the margins
/// @param bases one for each output
/// @param averages whether each weight is divided by the number of trees
record OnnxObjective(Objective objective, List<Double> bases, boolean averages) {
  // In the order of their numbers in `TreeEnsemble`.
  private static final List<String> AGGREGATES = List.of("AVERAGE", "SUM", "MIN", "MAX");
  private static final List<String> TRANSFORMS =
      List.of("NONE", "SOFTMAX", "LOGISTIC", "SOFTMAX_ZERO", "PROBIT");

  /// The number of classes or targets.
  static int declaredOutputs(Operator ensemble) {
    long count =
        ensemble.isClassifier() ? classes(ensemble).size() : ensemble.integer("n_targets", 1);
    return Limits.check(count, Limits.MAX_OUTPUTS, "outputs");
  }

  static OnnxObjective ofRegressor(Operator ensemble, List<Tree> trees) {
    boolean numbered = ensemble.type.equals("TreeEnsemble");
    String aggregate =
        numbered
            ? pick(AGGREGATES, ensemble.integer("aggregate_function", 1))
            : ensemble.text("aggregate_function", "SUM");
    int outputs = declaredOutputs(ensemble);
    Link link =
        linkOfRegressor(
            numbered
                ? pick(TRANSFORMS, ensemble.integer("post_transform", 0))
                : ensemble.text("post_transform", "NONE"),
            outputs);
    double[] bases = ensemble.numbers("base_values");
    if (outputs > 1
        && Arrays.stream(bases).anyMatch(base -> base != 0)
        && !allAlwaysVotedFor(trees, outputs)) {
      throw Refusal.unsupported(
          "base_values are not supported for a target that some rows reach no leaf of, as ONNX Runtime drops them and the specification does not");
    }
    Objective objective = new Objective(ensemble.type, DecisionRule.REGRESSION, link);
    return new OnnxObjective(
        objective.withAggregate(
            switch (aggregate) {
              case "SUM", "AVERAGE" -> Aggregate.SUM;
              case "MIN" -> Aggregate.MIN;
              case "MAX" -> Aggregate.MAX;
              default ->
                  throw Refusal.unsupported(
                      "aggregate " + Refusal.quote(aggregate) + " is not supported");
            }),
        bases(bases, outputs),
        aggregate.equals("AVERAGE"));
  }

  static OnnxObjective ofClassifier(Operator ensemble, List<Tree> trees) {
    List<String> classes = classes(ensemble);
    if (classes.size() < 2) {
      throw Refusal.unsupported("a classifier of " + classes.size() + " classes is not supported");
    }
    Link link = link(ensemble.text("post_transform", "NONE"));
    double[] bases = ensemble.numbers("base_values");
    boolean anyNegative =
        Arrays.stream(ensemble.numbers("class_weights")).anyMatch(weight -> weight < 0);
    if (classes.size() == 2 && votes(trees).allMatch(vote -> vote.output() == 0)) {
      return ofOneMargin(ensemble.type, link, bases, anyNegative, classes);
    }
    if (classes.size() == 2 && bases.length > 0) {
      throw Refusal.unsupported(
          "two classes with weights for the second and base values are not supported, as runtimes disagree on them");
    }
    // The runtime's label passes over a class that no leaf voted for. That matters only when its 0
    // would win, and such a model is given no labels.
    boolean labelIsLargest =
        bases.length > 0 || !anyNegative || allAlwaysVotedFor(trees, classes.size());
    Objective objective =
        new Objective(
            ensemble.type,
            labelIsLargest ? DecisionRule.MULTICLASS : DecisionRule.REGRESSION,
            link);
    return new OnnxObjective(
        labelIsLargest ? objective.withClasses(classes, objective.threshold()) : objective,
        bases(bases, classes.size()),
        false);
  }

  private static OnnxObjective ofOneMargin(
      String name, Link transform, double[] bases, boolean anyNegative, List<String> classes) {
    if ((transform != Link.IDENTITY && transform != Link.SIGMOID) || bases.length > 2) {
      throw Refusal.unsupported(
          "with two classes, only the transforms NONE and LOGISTIC are supported");
    }
    // Without a transform, only a negative weight tells a logit from a probability. ONNX Runtime up
    // to 1.24 goes by the weights even under LOGISTIC, and then gives logits as probabilities.
    boolean logit = transform == Link.SIGMOID || anyNegative;
    Pairing pairing =
        bases.length == 2 ? Pairing.ZERO : logit ? Pairing.NEGATION : Pairing.COMPLEMENT;
    Objective objective =
        new Objective(name, logit ? DecisionRule.BINARY_LOGIT : DecisionRule.BINARY, transform);
    return new OnnxObjective(
        objective.withPairing(pairing).withClasses(classes, objective.threshold()),
        List.of(bases.length == 0 ? 0 : bases[0]),
        false);
  }

  static List<String> classes(Operator classifier) {
    List<String> names = classifier.texts("classlabels_strings");
    long[] numbers =
        classifier.longs(
            classifier.has("classlabels_ints") ? "classlabels_ints" : "classlabels_int64s");
    Limits.check(Math.max(names.size(), numbers.length), Limits.MAX_OUTPUTS, "outputs");
    return names.isEmpty() ? Arrays.stream(numbers).mapToObj(Long::toString).toList() : names;
  }

  private static boolean allAlwaysVotedFor(List<Tree> trees, int classCount) {
    Set<Integer> certain = new HashSet<>();
    for (Tree tree : trees) {
      tree.leaves()
          .map(
              votes ->
                  votes.stream().map(Vote::output).collect(Collectors.toCollection(HashSet::new)))
          .reduce(
              (common, next) -> {
                common.retainAll(next);
                return common;
              })
          .ifPresent(certain::addAll);
    }
    return certain.size() == classCount;
  }

  private static Stream<Vote> votes(List<Tree> trees) {
    return trees.stream().flatMap(Tree::leaves).flatMap(List::stream);
  }

  private static List<Double> bases(double[] given, int outputs) {
    if (given.length > 0) {
      Operator.requireCount("base_values", given.length, outputs);
    }
    return Arrays.stream(Arrays.copyOf(given, outputs)).boxed().toList();
  }

  /// The runtime ignores every transform of a single target but `PROBIT`.
  static Link linkOfRegressor(String transform, int targets) {
    Link link = link(transform);
    return targets == 1 && link != Link.PROBIT ? Link.IDENTITY : link;
  }

  static Link link(String transform) {
    return switch (transform) {
      case "NONE" -> Link.IDENTITY;
      case "SOFTMAX" -> Link.SOFTMAX;
      case "LOGISTIC" -> Link.SIGMOID;
      case "SOFTMAX_ZERO" -> Link.SOFTMAX_OF_NONZERO;
      case "PROBIT" -> Link.PROBIT;
      default ->
          throw Refusal.unsupported(
              "post_transform " + Refusal.quote(transform) + " is not supported");
    };
  }

  private static String pick(List<String> names, long number) {
    return number >= 0 && number < names.size() ? names.get((int) number) : "number " + number;
  }
}
