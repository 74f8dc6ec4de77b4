package dev.cordwood.peers;

import dev.cordwood.engine.model.Link;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.StreamingBooster;
import dev.cordwood.trainer.stream.StreamingLearner;

/// The streaming learners at their defaults, with MOA's of the same kind and size at theirs.
public enum StreamingLearners {
  TREE,
  FOREST,
  BOOSTER;

  /// Predicts a row, learns it, and returns the class that was predicted.
  @FunctionalInterface
  public interface Learner {
    int testThenTrain(double[] row, int label);
  }

  public StreamingLearner cordwood(int width, long seed) {
    Schema schema = Schema.of(width);
    return switch (this) {
      case TREE -> HoeffdingTree.builder(schema).build();
      case FOREST -> AdaptiveRandomForest.builder(schema).seed(seed).build();
      case BOOSTER -> StreamingBooster.builder(schema).loss(Loss.logistic()).seed(seed).build();
    };
  }

  public static Learner of(StreamingLearner learner) {
    return (row, label) -> {
      int predicted = (int) learner.predict(row);
      learner.learn(row, label);
      return predicted;
    };
  }

  public Learner moa(int width) {
    MoaLearner learner =
        switch (this) {
          case TREE -> MoaLearner.tree(width);
          case FOREST -> MoaLearner.forest(width, 10);
          case BOOSTER -> MoaLearner.booster(width);
        };
    return (row, label) -> Link.argmax(learner.testThenTrain(row, label));
  }
}
