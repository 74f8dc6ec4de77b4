package dev.cordwood.engine.model;

import dev.cordwood.engine.Forest;
import java.util.Optional;

/// What the Spark connector must know of a forest that may be a pipeline, without planning a
/// scorer.
public final class PipelineFacts {
  private final Metadata metadata;

  public PipelineFacts(Forest forest) {
    this.metadata = ForestAccess.modelOf(forest).metadata();
  }

  /// Whether its features are the columns before some steps, rather than what its trees read.
  public boolean hasSteps() {
    return metadata.stages().steps().size() > 1;
  }

  /// Whether it computes its scores from its margins, which then need not be those of its classes.
  public boolean computesAfterTrees() {
    return !metadata.stages().scores().isEmpty();
  }

  /// The width of a regressor's prediction, or of a classifier's label.
  public int answerWidth() {
    DecisionRule decision = metadata.objective().decision();
    if (decision != DecisionRule.REGRESSION && !metadata.stages().labels().isEmpty()) {
      return metadata.stages().labels().size();
    }
    return decision == DecisionRule.MULTICLASS ? 1 : metadata.scoreCount();
  }

  public Optional<Imputation> imputation(int feature) {
    return Imputation.of(metadata, feature);
  }
}
