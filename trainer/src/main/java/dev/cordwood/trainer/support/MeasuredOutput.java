package dev.cordwood.trainer.support;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.trainer.data.Predictions;

/// Gets from a forest what metrics take: its predictions, but probabilities for every classifier.
/// Where a pipeline has none for its classes, the predicted class has 1.
public final class MeasuredOutput {
  private final Model model;
  private final Objective objective;
  private final int rounds;

  /// For the forest's default rounds.
  public MeasuredOutput(Forest forest) {
    this(forest, ForestAccess.modelOf(forest).defaultRounds());
  }

  public MeasuredOutput(Forest forest, int rounds) {
    this.model = ForestAccess.modelOf(forest);
    this.rounds = rounds;
    this.objective = model.metadata().objective();
  }

  /// What to score.
  public Output output() {
    Metadata metadata = model.metadata();
    if (metadata.stages().scores().isEmpty()) {
      return objective.measuredLink() == objective.link() ? Output.PREDICTION : Output.MARGIN;
    }
    int labels = metadata.stages().labels().size();
    boolean hasOneForEachClass =
        metadata.predictsProbabilities() && (labels <= 1 || labels == metadata.scoreCount());
    return objective.decision() == DecisionRule.REGRESSION || hasOneForEachClass
        ? Output.PREDICTION
        : Output.LABEL;
  }

  /// The probability above which the forest itself predicts the second of two classes.
  public double threshold() {
    return output() == Output.LABEL ? 0.5 : objective.threshold();
  }

  /// Takes row-major results of the [#output].
  public float[] finish(float[] results) {
    return switch (output()) {
      case MARGIN ->
          Predictions.of(
              results,
              model.metadata().outputCount(),
              objective.scale()
                  / (objective.aggregate() == Aggregate.AVERAGE ? Math.max(1, rounds) : 1),
              objective.measuredLink(),
              model.metadata().arithmetic().sums());
      case LABEL -> model.metadata().classCount() > 2 ? oneHot(results) : results;
      default -> results;
    };
  }

  private float[] oneHot(float[] labels) {
    int width = model.metadata().classCount();
    float[] certain = new float[labels.length * width];
    for (int i = 0; i < certain.length; i++) {
      float label = labels[i / width];
      certain[i] = Float.isNaN(label) ? label : label == i % width ? 1 : 0;
    }
    return certain;
  }
}
