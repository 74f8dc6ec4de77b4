package dev.cordwood.trainer.boost.grow;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.Schemas;
import dev.cordwood.trainer.support.Checks;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// What limits a tree; the builder of `GbdtTrainer` describes each. `monotone` has 1 or -1 for some
/// features.
public record GrowthRules(
    boolean depthWise,
    int maxLeaves,
    int maxDepth,
    int minLeafRows,
    double minLeafHessian,
    double minGain,
    double l1,
    double l2,
    double eraAgreement,
    Map<Integer, Integer> monotone,
    List<List<Integer>> interactions) {
  public static final int UNLIMITED = Integer.MAX_VALUE;

  /// Checks the constraints against the data.
  ///
  /// @throws IllegalArgumentException if a constraint does not suit these features
  public void check(Schema schema) {
    Stream.concat(monotone.keySet().stream(), interactions.stream().flatMap(List::stream))
        .forEach(
            feature ->
                Checks.between("a constraint's feature", feature, 0, schema.featureCount() - 1));
    for (int feature : monotone.keySet()) {
      if (schema.isCategorical(feature)) {
        throw new IllegalArgumentException(
            "feature "
                + Schemas.features(schema).name(feature)
                + " is categorical, so it has no order to be monotone in");
      }
    }
  }

  /// These rules, with a gain of at least `leastGain`, for weights that are `factor` times larger.
  public GrowthRules scaled(double factor, double leastGain) {
    return new GrowthRules(
        depthWise,
        maxLeaves,
        maxDepth,
        minLeafRows,
        factor * minLeafHessian,
        factor * Math.max(minGain, leastGain),
        factor * l1,
        factor * l2,
        eraAgreement,
        monotone,
        interactions);
  }

  /// The gradient sum that is left after the L1 penalty.
  double shrink(double gradient) {
    return l1 == 0 ? gradient : Math.copySign(Math.max(0, Math.abs(gradient) - l1), gradient);
  }
}
