package dev.cordwood.engine.importer.xgboost;

import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.List;
import java.util.Optional;

/// Completes an [XgboostDump] with what its user knows of the training.
public final class BaseScore {
  /// Predictions are the margins.
  static final Objective NO_OBJECTIVE =
      new Objective("unknown", DecisionRule.REGRESSION, Link.IDENTITY);

  private BaseScore() {}

  /// The dump's trees in the same memory, with one output for each of the `scores`.
  ///
  /// @throws IllegalArgumentException if the model is no dump, or the values do not suit it
  public static Model supply(Model dump, Optional<String> objectiveName, double[] scores) {
    Metadata old = dump.metadata();
    if (!old.source().equals(Metadata.XGBOOST_DUMP)) {
      throw new IllegalArgumentException(
          "only an XGBoost dump lacks its base score, and this model is from " + old.source());
    }
    try {
      Objective objective =
          objectiveName
              .map(name -> XgboostObjective.named(name, XgboostDump.VERSION))
              .orElse(old.objective());
      float[] forEachOutput = forEachOutput(dump, objective, scores);
      List<Double> margins =
          XgboostObjective.baseMargins(objective, forEachOutput, XgboostDump.VERSION);
      if (!margins.stream().allMatch(Double::isFinite)) {
        throw new IllegalArgumentException(
            "that base score is impossible for the objective " + objective.name());
      }
      return dump.withOutputs(
          new Metadata(
              old.source(),
              old.features(),
              objective,
              old.arithmetic(),
              margins,
              0,
              old.attributes()));
    } catch (Refusal unsuitable) {
      throw new IllegalArgumentException(unsuitable.getMessage(), unsuitable);
    }
  }

  private static float[] forEachOutput(Model dump, Objective objective, double[] scores) {
    PackedForest trees = dump.packed();
    boolean vector = trees.treeCount() > 0 && trees.output(0) == PackedForest.ALL_OUTPUTS;
    int outputs = vector ? trees.outputCount() : scores.length;
    if (scores.length == 0 || (scores.length != 1 && scores.length != outputs)) {
      throw new IllegalArgumentException("the model needs one base score, or one for each output");
    }
    if (objective.decision() == DecisionRule.MULTICLASS && outputs == 1) {
      throw new IllegalArgumentException(
          "a dump does not say how many classes it has, so give a base score for each");
    }
    if (!vector && trees.treeCount() % outputs != 0) {
      throw new IllegalArgumentException(
          "%d trees are not whole rounds of %d outputs".formatted(trees.treeCount(), outputs));
    }
    float[] all = new float[Limits.check(outputs, Limits.MAX_OUTPUTS, "outputs")];
    for (int output = 0; output < outputs; output++) {
      all[output] = (float) scores[output % scores.length];
    }
    return all;
  }
}
