package dev.cordwood.parity;

import static dev.cordwood.peers.FriedmanStream.WIDTH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.peers.FriedmanStream;
import dev.cordwood.peers.MoaLearner;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.StreamingLearner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The streaming regressors against MOA's. They print the figures in the manual.
class StreamingRegressionTest {
  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void treeIsAsAccurateAsFimtDd(boolean drifts, boolean linear) {
    compare(
        (linear ? "linear" : "mean") + " leaves",
        new FriedmanStream(30_000, drifts),
        HoeffdingTree.builder(Schema.of(WIDTH)).regression(true).linearLeaves(linear).build(),
        MoaLearner.regressionTree(WIDTH, linear));
  }

  /// A short stream, as MOA's forest is slow.
  @Test
  void forestIsAsAccurateAsArfReg() {
    compare(
        "forest of 10",
        new FriedmanStream(3000, true),
        AdaptiveRandomForest.builder(Schema.of(WIDTH)).regression(true).build(),
        MoaLearner.regressionForest(WIDTH, 10));
  }

  private static void compare(
      String name, FriedmanStream stream, StreamingLearner learner, MoaLearner moa) {
    double ours =
        stream.rmseOf(
            (row, target) -> {
              double predicted = learner.predict(row);
              learner.learn(row, target);
              return predicted;
            });
    double theirs = stream.rmseOf((row, target) -> moa.testThenTrain(row, target)[0]);
    System.out.printf("%s, %s: RMSE %.2f, MOA's %.2f%n", name, stream, ours, theirs);
    assertThat(ours).isBetween(1.0, theirs);
  }
}
