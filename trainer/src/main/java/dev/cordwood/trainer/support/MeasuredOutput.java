package dev.cordwood.trainer.support;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.trainer.data.Predictions;

/// Gets from a forest what metrics take: its predictions, but probabilities for every classifier.
public final class MeasuredOutput {
  private final Model model;
  private final Objective objective;

  public MeasuredOutput(Forest forest) {
    this.model = ForestAccess.modelOf(forest);
    this.objective = model.metadata().objective();
  }

  /// What to score with the default rounds.
  public Output output() {
    boolean marginsEnterLink = model.metadata().stages().scores().isEmpty();
    return objective.measuredLink() == objective.link() || !marginsEnterLink
        ? Output.PREDICTION
        : Output.MARGIN;
  }

  /// Takes row-major results of the [#output].
  public float[] finish(float[] results) {
    return output() == Output.PREDICTION
        ? results
        : Predictions.of(
            results,
            model.metadata().outputCount(),
            model.marginFactor(),
            objective.measuredLink(),
            model.metadata().arithmetic().sums());
  }
}
