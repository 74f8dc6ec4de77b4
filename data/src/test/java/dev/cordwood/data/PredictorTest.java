package dev.cordwood.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.learners.art.Art;
import dev.cordwood.learners.art.ArtClusterer;
import dev.cordwood.learners.art.ArtMethod;
import dev.cordwood.learners.art.FeatureRanges;
import dev.cordwood.learners.art2a.Art2aResult;
import dev.cordwood.learners.art2a.Art2aTrainer;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.learners.christoffel.ChristoffelTrainer;
import dev.cordwood.learners.fedart.FedArt;
import dev.cordwood.learners.fedart.SharedUnits;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.drift.Adwin;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PredictorTest {
  private static final Schema PLAIN = Schema.of(List.of("x", "y"));
  private static final Schema CLASSED = PLAIN.withClasses(List.of("low", "high"));
  private static final double[] ROWS = new SplittableRandom(1).doubles(400).toArray();
  private static final int[] CLASSES =
      IntStream.range(0, 200).map(row -> ROWS[2 * row] > 0.5 ? 1 : 0).toArray();

  @TempDir Path folder;

  @Test
  void aForestGivesItsScorersResults() {
    double[] rows = {57, 100.76, 1, 23.8, 25, 73.48, 1, 0};
    try (Predictor model = Predictor.load(Samples.CHURN);
        Scorer scorer = Scorer.builder(model.forest().orElseThrow()).output(Output.SHAP).build()) {
      float[] expected = new float[10];
      scorer.predict(rows, 2, expected);

      assertThat(model.predict(rows, 2, Output.SHAP)).isEqualTo(expected);
      assertThat(model.resultNames(Output.SHAP)).startsWith("shap_months").endsWith("bias");
      assertThatThrownBy(() -> model.predict(rows, 3, Output.SHAP))
          .isInstanceOf(IllegalArgumentException.class);
      assertThatThrownBy(() -> model.resultNames(Output.INTERVAL))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void closesOnlyAForestThatItLoaded() {
    Predictor loaded = Predictor.load(Samples.CHURN);
    Forest forest = loaded.forest().orElseThrow();

    Predictor.of(forest).close();
    assertThat(loaded.predict(new double[4], 1, Output.LABEL)).hasSize(1);
    loaded.close();
    assertThatThrownBy(() -> Scorer.builder(forest).build())
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aRunGivesItsLearnersProbabilitiesToManyThreads() throws IOException {
    HoeffdingTree tree = HoeffdingTree.builder(CLASSED).build();
    TestThenTrain run = TestThenTrain.builder(tree).build();
    IntStream.range(0, 200).forEach(row -> run.offer(row(row), CLASSES[row]));
    Predictor model = opened(run.toBytes());
    float[] expected = each(row -> tree.probabilities(row)[1]);

    assertThat(model.classNames()).containsExactly("low", "high");
    assertThat(
            IntStream.range(0, 64)
                .parallel()
                .mapToObj(i -> model.predict(ROWS, 200, Output.PREDICTION)))
        .containsOnly(expected);
    assertThat(model.predict(ROWS, 200, Output.LABEL)).isEqualTo(each(tree::predict));
  }

  @Test
  void learnersWithoutProbabilitiesGiveTheirClassClusterOrNovelty() throws IOException {
    ArtClusterer clusterer = Art.builder(ArtMethod.FUZZY_ART).build().newClusterer(PLAIN);
    clusterer.learnAll(ROWS, 1);
    Art2aResult directions = Art2aTrainer.builder().vigilance(0.95).build().train(ROWS, PLAIN);
    ChristoffelDetector detector = ChristoffelTrainer.dycf(2).build().train(ROWS, PLAIN);
    FedArt federated =
        FedArt.builder(SharedUnits.of(CLASSED, FeatureRanges.spanning(ROWS, 2)))
            .build()
            .learn(ROWS, CLASSES);

    assertPredicts(clusterer.toBytes(), clusterer::predict);
    assertPredicts(directions.toBytes(), directions::predict);
    assertPredicts(detector.toBytes(), detector::score);
    assertPredicts(federated.toBytes(), federated::predict);
    assertThatThrownBy(
            () ->
                opened(detector.toBytes())
                    .predict(new double[] {0, 0, 0, Double.NaN}, 2, Output.PREDICTION))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("row 2: column 'y' is missing");
  }

  @Test
  void saysWhyAnotherKindDoesNotServe() {
    assertThatThrownBy(() -> opened(new Adwin().toBytes()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(folder.toString(), "'adwin', which predicts nothing");
    assertThatThrownBy(() -> opened(new StateFormat("later", 1).write(unused -> {})))
        .hasMessageContaining("upgrade Cordwood");
  }

  private void assertPredicts(byte[] saved, ToDoubleFunction<double[]> answer) throws IOException {
    float[] expected = each(answer);
    assertThat(IntStream.range(0, 200).mapToDouble(row -> expected[row]).distinct())
        .hasSizeGreaterThan(1);
    assertThat(opened(saved).predict(ROWS, 200, Output.PREDICTION)).isEqualTo(expected);
  }

  private Predictor opened(byte[] saved) throws IOException {
    return Predictor.load(Files.write(folder.resolve("saved"), saved));
  }

  private static double[] row(int row) {
    return Arrays.copyOfRange(ROWS, 2 * row, 2 * row + 2);
  }

  private static float[] each(ToDoubleFunction<double[]> answer) {
    float[] answers = new float[200];
    for (int row = 0; row < answers.length; row++) {
      answers[row] = (float) answer.applyAsDouble(row(row));
    }
    return answers;
  }
}
