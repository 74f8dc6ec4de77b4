package dev.cordwood.data.model;

import dev.cordwood.data.stream.StreamCheckpoint;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.LinearLearner;
import dev.cordwood.trainer.stream.common.SavedRun;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/// Finds the linear learner in a file: saved by itself, or in a run or a stream's checkpoint.
public final class LinearFiles {
  private LinearFiles() {}

  /// The learner, with the labels and classes under which `score` would show it.
  ///
  /// @throws DataException if the file holds another learner
  public static LinearLearner load(Path file) {
    return StateFormat.readFile(file, LinearFiles::fromBytes);
  }

  private static LinearLearner fromBytes(byte[] saved) {
    String kind = StateFormat.kindOf(saved);
    return switch (SavedKind.withId(kind).orElse(null)) {
      case LINEAR_LEARNER -> LinearLearner.fromBytes(saved);
      case TEST_THEN_TRAIN -> fromBytes(SavedRun.fromBytes(saved).learner());
      case STREAM_CHECKPOINT -> of(StreamCheckpoint.fromBytes(saved));
      case null, default ->
          throw new DataException(
              "it holds a learner of the kind " + Refusal.quote(kind) + ", not a linear one");
    };
  }

  private static LinearLearner of(StreamCheckpoint checkpoint) {
    LinearLearner learner = fromBytes(checkpoint.run());
    Schema named = checkpoint.layout().named(learner.classCount());
    if (!checkpoint.layout().swapsClasses(learner.classCount())) {
      return learner.withSchema(named);
    }
    LinearLearner swapped = learner.withSchema(named.withClasses(named.classNames().reversed()));
    Map<String, double[]> weights = new HashMap<>(swapped.namedWeights());
    weights.replaceAll((unusedName, margin) -> new double[] {-margin[0]});
    return swapped.withNamedWeights(weights);
  }
}
