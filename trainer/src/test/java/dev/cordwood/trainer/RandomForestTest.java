package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.model.Node;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RandomForestTest {
  private static final Samples SEEN = new Samples(1200, 1);
  private static final Samples UNSEEN = new Samples(2000, 2);

  @Test
  void theOutOfBagErrorForetellsThatOfNewRows() {
    try (TrainingRun run = forest(30).build().newRun(SEEN.numbers()).start();
        Forest forest = run.complete()) {
      double unseen = Evaluation.of(forest, UNSEEN.numbers()).measure(Metrics.rmse());
      assertThat(unseen).isLessThan(0.62);
      assertThat(run.outOfBag().orElseThrow()).isCloseTo(unseen, within(0.07));
      assertThat(Evaluation.of(forest, SEEN.numbers()).measure(Metrics.rmse()))
          .isLessThan(unseen / 2);
      assertThat(forest.provenance().orElseThrow()).contains("\"outOfBag\":");
    }
  }

  @Test
  void aBagHoldsAboutTwoThirdsOfTheRows() {
    try (Forest forest = forest(1).build().train(SEEN.numbers())) {
      assertThat(Samples.nodes(forest, 0).getFirst().cover() / SEEN.count)
          .isCloseTo(0.632f, within(0.04f));
    }
  }

  @Test
  void aCategorysLeafIsItsPlainMeanWhateverTheWeights() {
    float[] codes = new float[240];
    float[] targets = new float[codes.length];
    float[] weights = new float[codes.length];
    for (int row = 0; row < codes.length; row++) {
      codes[row] = row % 12;
      targets[row] = row % 3 == 0 ? 1 : 0;
      weights[row] = 1e-4f;
    }
    Schema schema = Schema.of(1).withCategories(0, List.of());
    Dataset data = Dataset.of(codes, 1, targets).withSchema(schema).withWeights(weights);
    try (Forest forest = forest(3).loss(Loss.logistic()).build().train(data)) {
      assertThat(Samples.score(forest, Output.PREDICTION, codes))
          .containsExactly(targets, within(1e-6f));
      assertThat(Samples.nodes(forest, 0)).hasSize(3);
    }
  }

  @Test
  void theProbabilitiesOfThreeClassesAddUpAfterAnyNumberOfRounds() {
    try (Forest forest = forest(20).loss(Loss.softmax()).build().train(SEEN.threeClasses());
        Forest cut = forest.firstRounds(1)) {
      assertThat(Evaluation.of(forest, UNSEEN.threeClasses()).measure(Metrics.accuracy()))
          .isGreaterThan(0.75);
      for (Forest each : List.of(forest, cut)) {
        float[] chances = UNSEEN.score(each, Output.PREDICTION);
        for (int at = 0; at < chances.length; at += 3) {
          assertThat(chances[at] + chances[at + 1] + chances[at + 2]).isCloseTo(1, within(1e-6f));
        }
      }
    }
  }

  @Test
  void validationMeasuresWhatTheForestScores() {
    for (Loss loss : List.of(Loss.logistic(), Loss.softmax())) {
      Dataset data = loss.name().equals("softmax") ? UNSEEN.threeClasses() : UNSEEN.twoClasses();
      GbdtTrainer trainer = forest(5).loss(loss).metric(Metrics.brier()).maxDepth(4).build();
      try (TrainingRun run = trainer.newRun(data).validation(data).start();
          Forest forest = run.complete()) {
        assertThat(run.rounds().getLast().validation().orElseThrow())
            .isCloseTo(Evaluation.of(forest, data).measure(Metrics.brier()), within(1e-6));
      }
    }
  }

  @Test
  void eachSplitDrawsItsOwnFeatures() {
    for (GbdtTrainer.Builder trainer : List.of(forest(12), Samples.trainer(12))) {
      try (Forest forest =
          trainer.splitFeatureShare(0.1).maxDepth(3).build().train(SEEN.numbers())) {
        assertThat(IntStream.range(0, 12).map(tree -> columns(forest, tree)[0]).distinct())
            .hasSizeGreaterThan(3);
        assertThat(IntStream.of(columns(forest, 0)).distinct()).hasSizeGreaterThan(1);
      }
    }
  }

  @Test
  void threadsAndRestartsChangeNothing(@TempDir Path folder) {
    GbdtTrainer.Builder trainer = forest(7).loss(Loss.softmax()).calibration(Calibration.SIGMOID);
    Dataset data = SEEN.threeClasses();
    byte[] alone = Samples.bytes(trainer.build().train(data));
    assertThat(Samples.bytes(trainer.threads(3).build().train(data))).isEqualTo(alone);
    TrainingRun.Builder plan =
        trainer.build().newRun(data).checkpoint(folder.resolve("run.cord"), 2);
    try (TrainingRun broken = plan.start()) {
      IntStream.range(0, 5).forEach(round -> broken.step());
    }
    try (TrainingRun resumed = plan.start()) {
      assertThat(resumed.rounds()).hasSize(4);
      assertThat(Samples.bytes(resumed.complete())).isEqualTo(alone);
    }
  }

  @Test
  void anEmptyBagVotesForTheMean() {
    Dataset two = Dataset.of(new float[] {1, 2}, 1, new float[] {0, 1});
    try (Forest forest = forest(400).loss(Loss.logistic()).build().train(two)) {
      float[] chances = Samples.score(forest, Output.PREDICTION, new float[] {1, 2});
      assertThat(chances[0] + chances[1]).isCloseTo(1, within(0.1f));
    }
  }

  @Test
  void whatBelongsToBoostingIsRefused() {
    assertThatThrownBy(forest(1).learningRate(0.1)::build).hasMessageContaining("no learning rate");
    assertThatThrownBy(forest(1).l2(1)::build).hasMessageContaining("no L1 or L2");
    assertThatThrownBy(forest(1).goss(0.2, 0.1)::build)
        .hasMessageContaining("GOSS is for boosting");
    assertThatThrownBy(() -> forest(1).loss(Loss.absolute()).build().train(SEEN.numbers()))
        .hasMessageContaining("and not absolute");
    assertThatThrownBy(
            () -> forest(1).build().train(SEEN.numbers().withOffsets(new float[SEEN.count])))
        .hasMessageContaining("neither from offsets");
  }

  private static int[] columns(Forest forest, int tree) {
    return Samples.nodes(forest, tree).stream()
        .filter(node -> node.body() instanceof Node.Split)
        .mapToInt(node -> ((Node.Split) node.body()).column())
        .toArray();
  }

  private static GbdtTrainer.Builder forest(int rounds) {
    return GbdtTrainer.randomForest().rounds(rounds).threads(1);
  }
}
