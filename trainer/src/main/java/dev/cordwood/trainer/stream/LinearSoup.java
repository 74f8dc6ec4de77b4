package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.soup.Soups;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/// Averages linear learners, which may have met their labels and classes in different orders.
final class LinearSoup {
  private LinearSoup() {}

  static LinearLearner mix(List<LinearLearner> learners, double[] shares) {
    LinearLearner first = learners.getFirst();
    learners.forEach(other -> requireAlike(first, other));
    LinearLearner taker = first.withSchema(withAllLabels(learners));
    List<Map<String, double[]>> weights =
        learners.stream().map(each -> inOrderOf(first, each)).toList();
    // A learner gives no weight to a category that it has not met.
    double[] none = new double[weights.getFirst().values().iterator().next().length];
    List<String> names = weights.stream().flatMap(own -> own.keySet().stream()).distinct().toList();
    weights.forEach(own -> names.forEach(name -> own.putIfAbsent(name, none)));
    return taker.withNamedWeights(Soups.ofWeights().weighted(weights, shares).model());
  }

  private static void requireAlike(LinearLearner first, LinearLearner other) {
    Schema ours = first.schema();
    Schema theirs = other.schema();
    require(
        ours.featureCount() == theirs.featureCount()
            && ours.featureNames().equals(theirs.featureNames())
            && IntStream.range(0, ours.featureCount())
                .allMatch(
                    at ->
                        ours.isCategorical(at) == theirs.isCategorical(at)
                            && ours.categories(at).isEmpty() == theirs.categories(at).isEmpty()),
        "they have different features");
    require(
        first.classCount() == other.classCount()
            && Set.copyOf(ours.classNames()).equals(Set.copyOf(theirs.classNames())),
        "they have different classes");
    require(first.link() == other.link(), "their losses give margins different meanings");
  }

  private static Schema withAllLabels(List<LinearLearner> learners) {
    Schema all = learners.getFirst().schema();
    for (int feature = 0; feature < all.featureCount(); feature++) {
      int at = feature;
      List<String> labels =
          learners.stream()
              .flatMap(each -> each.schema().categories(at).stream())
              .distinct()
              .toList();
      all = labels.isEmpty() ? all : all.withCategories(at, labels);
    }
    return all;
  }

  /// A learner's weights for the margins of the first one's classes.
  private static Map<String, double[]> inOrderOf(LinearLearner first, LinearLearner learner) {
    Map<String, double[]> weights = new LinkedHashMap<>(learner.namedWeights());
    List<String> wanted = first.schema().classNames();
    List<String> own = learner.schema().classNames();
    if (!own.equals(wanted)) {
      weights.replaceAll(
          (unusedName, values) ->
              values.length == 1
                  ? new double[] {-values[0]}
                  : wanted.stream().mapToDouble(name -> values[own.indexOf(name)]).toArray());
    }
    return weights;
  }

  private static void require(boolean condition, String obstacle) {
    if (!condition) {
      throw new IllegalArgumentException("the linear learners cannot be averaged, as " + obstacle);
    }
  }
}
