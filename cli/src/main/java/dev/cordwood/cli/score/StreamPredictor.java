package dev.cordwood.cli.score;

import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.stream.StreamCheckpoint;
import dev.cordwood.learners.art.ArtClassifier;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.LinearLearner;
import dev.cordwood.trainer.stream.StreamingBooster;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.stream.TestThenTrain;

/// A streaming learner as a model to score with.
///
/// @param swapped whether its two classes are the other way round in `schema`
record StreamPredictor(StreamingLearner learner, Schema schema, boolean swapped)
    implements Predictor {
  /// Reads a checkpoint of `cordwood stream`, or a learner that the library saved.
  static StreamPredictor fromBytes(byte[] saved, String command) {
    String kind = StateFormat.kindOf(saved);
    return switch (kind) {
      case "stream-checkpoint" -> of(StreamCheckpoint.fromBytes(saved), command);
      case "test-then-train" ->
          of(TestThenTrain.learnerOf(saved, own -> fromBytes(own, command).learner));
      case "hoeffding-tree" -> of(HoeffdingTree.fromBytes(saved));
      case "adaptive-random-forest" -> of(AdaptiveRandomForest.fromBytes(saved));
      case "streaming-booster" -> of(StreamingBooster.fromBytes(saved));
      case "linear-learner" -> of(LinearLearner.fromBytes(saved));
      case "art-classifier" -> of(ArtClassifier.fromBytes(saved));
      default -> throw SavedKinds.notFor(command, kind);
    };
  }

  @Override
  public int classCount() {
    return learner.classCount();
  }

  @Override
  public double predict(double[] row) {
    double predicted = learner.predict(row);
    return swapped ? 1 - predicted : predicted;
  }

  @Override
  public Scores scoreKind() {
    return classCount() == 0 || learner instanceof ArtClassifier
        ? Scores.NONE
        : Scores.PROBABILITIES;
  }

  @Override
  public double[] scores(double[] row) {
    double[] chances = learner.probabilities(row);
    return swapped ? new double[] {chances[1], chances[0]} : chances;
  }

  @Override
  public boolean takesMissing() {
    return !(learner instanceof ArtClassifier);
  }

  private static StreamPredictor of(StreamingLearner learner) {
    if (learner.rowCount() == 0) {
      throw new DataException("the learner was saved before its first row");
    }
    return new StreamPredictor(learner, learner.schema(), false);
  }

  private static StreamPredictor of(StreamCheckpoint checkpoint, String command) {
    StreamingLearner learner = fromBytes(checkpoint.run(), command).learner;
    Schema named = checkpoint.layout().named(learner.classCount());
    return checkpoint.layout().swapsClasses(learner.classCount())
        ? new StreamPredictor(learner, named.withClasses(named.classNames().reversed()), true)
        : new StreamPredictor(learner, named, false);
  }
}
