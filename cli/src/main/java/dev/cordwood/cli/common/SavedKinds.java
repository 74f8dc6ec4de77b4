package dev.cordwood.cli.common;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateFormat;
import java.nio.file.Path;

/// Says what a saved learner is and what takes it, for a command that was given the wrong file.
public final class SavedKinds {
  private SavedKinds() {}

  /// Loads a model for a command that works on forests only.
  public static Forest loadForest(Path model, String command) {
    if (!StateFormat.isLearnerFile(model)) {
      return Forest.load(model);
    }
    return StateFormat.readFile(
        model,
        saved -> {
          throw notFor(command, StateFormat.kindOf(saved));
        });
  }

  public static DataException notFor(String command, String kind) {
    return new DataException(
        "it holds a learner of the kind %s, which '%s' does not take; it is for %s"
            .formatted(Refusal.quote(kind), command, takers(kind)));
  }

  public static String takers(String kind) {
    return switch (kind) {
      case "stream-checkpoint" -> "'score', 'evaluate' and 'stream --checkpoint'";
      case "test-then-train",
          "hoeffding-tree",
          "adaptive-random-forest",
          "streaming-booster",
          "linear-learner",
          "fourier-svm" ->
          "'score' and 'evaluate'";
      case "reptile-network" -> "'score', 'evaluate' and 'adapt'";
      case "art-classifier" -> "'score', 'evaluate' and 'cluster --model'";
      case "art-clusterer", "art2a", "odac" -> "'cluster --model'";
      case "christoffel" -> "'outliers' and 'score --novelty'";
      case "fedart", "fedart-units" -> "'federate'";
      case "term-selection" -> "'terms'";
      default -> "the Java library";
    };
  }
}
