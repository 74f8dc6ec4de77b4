package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Metrics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ReproducibilityTest {
  /// Enough rows for three threads to get some.
  private static final Samples ROWS = new Samples(13_000, 1);

  @TempDir Path folder;

  static Stream<Arguments> runs() {
    int[] runsOfTen = IntStream.range(0, ROWS.count).map(row -> row / 10).toArray();
    return Stream.of(
        Arguments.argumentSet("squared", Samples.trainer(8), ROWS.numbers()),
        Arguments.argumentSet(
            "GOSS",
            Samples.trainer(8).loss(Loss.logistic()).learningRate(0.5).goss(0.2, 0.1),
            ROWS.twoClasses()),
        Arguments.argumentSet(
            "sampled softmax",
            Samples.trainer(5).loss(Loss.softmax()).rowShare(0.6).featureShare(0.5),
            ROWS.threeClasses()),
        Arguments.argumentSet(
            "weighted quantile",
            Samples.trainer(6).loss(Loss.quantile(0.8)),
            ROWS.numbers().withWeights(ROWS.targets(y -> Math.max(0, y + 1)))),
        Arguments.argumentSet(
            "eras",
            Samples.trainer(6).validationShare(0.2).interval(0.9),
            ROWS.numbers()
                .withEras(IntStream.range(0, ROWS.count).map(row -> row % 3 - 7).toArray())),
        Arguments.argumentSet(
            "ranking",
            Samples.trainer(6).loss(Loss.lambdaRank()).depthWise(true),
            ROWS.threeClasses().withGroups(runsOfTen)));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void anyThreadCountGivesTheSameFile(GbdtTrainer.Builder trainer, Dataset data) {
    byte[] alone = Samples.bytes(trainer.threads(1).build().train(data));
    assertThat(Samples.bytes(trainer.threads(2).build().train(data))).isEqualTo(alone);
    assertThat(Samples.bytes(trainer.threads(5).build().train(data))).isEqualTo(alone);
  }

  @ParameterizedTest
  @MethodSource("runs")
  void theSavedForestHasTheTrainersMargins(GbdtTrainer.Builder trainer, Dataset data) {
    try (TrainingRun run = trainer.threads(2).build().newRun(data).start();
        Forest trained = run.complete()) {
      trained.save(folder.resolve("model.cord"));
      try (Forest saved = Forest.load(folder.resolve("model.cord"))) {
        assertThat(ROWS.score(saved, Output.MARGIN)).isEqualTo(run.margins());
        assertThat(saved.provenance()).isEqualTo(trained.provenance());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aBrokenRunResumesToTheSameFile(GbdtTrainer.Builder trainer, Dataset data) {
    Path file = folder.resolve("run.cord");
    try (TrainingRun broken = trainer.build().newRun(data).checkpoint(file, 3).start()) {
      IntStream.range(0, 4).forEach(i -> broken.step());
    }
    try (TrainingRun resumed =
        trainer.threads(2).build().newRun(data).checkpoint(file, 3).start()) {
      assertThat(resumed.rounds()).hasSize(3);
      assertThat(Samples.bytes(resumed.complete()))
          .isEqualTo(Samples.bytes(trainer.build().train(data)));
    }
  }

  @Test
  void aRunOfFewerRoundsLeavesALongerCheckpointWhole() throws IOException {
    Path file = folder.resolve("run.cord");
    IntFunction<byte[]> trained =
        rounds -> {
          try (TrainingRun run =
              Samples.trainer(rounds).build().newRun(ROWS.numbers()).checkpoint(file, 1).start()) {
            return Samples.bytes(run.complete());
          }
        };
    byte[] longer = trained.apply(5);
    byte[] saved = Files.readAllBytes(file);
    assertThat(trained.apply(2))
        .isEqualTo(Samples.bytes(Samples.trainer(2).build().train(ROWS.numbers())))
        .isNotEqualTo(longer);
    assertThat(file).hasBinaryContent(saved);
  }

  @Test
  void theSeedDecidesTheSample() {
    GbdtTrainer.Builder trainer = Samples.trainer(2).rowShare(0.5);
    try (Forest one = trainer.seed(1).build().train(ROWS.numbers());
        Forest two = trainer.seed(2).build().train(ROWS.numbers())) {
      assertThat(ROWS.score(one, Output.MARGIN)).isNotEqualTo(ROWS.score(two, Output.MARGIN));
    }
  }

  @Test
  void aCheckpointOfAnotherRunIsRefusedAndKept() throws IOException {
    Path file = folder.resolve("run.cord");
    try (TrainingRun run =
        Samples.trainer(2).build().newRun(ROWS.numbers()).checkpoint(file, 9).start()) {
      run.complete().close();
    }
    byte[] saved = Files.readAllBytes(file);
    assertThatThrownBy(
            () ->
                Samples.trainer(2)
                    .maxLeaves(3)
                    .build()
                    .newRun(ROWS.numbers())
                    .checkpoint(file, 1)
                    .start())
        .isInstanceOf(DataException.class)
        .hasMessageContaining("another maxLeaves setting");
    assertThatThrownBy(
            () -> Samples.trainer(2).build().newRun(ROWS.with(y -> -y)).checkpoint(file, 1).start())
        .hasMessageContaining("on other data");
    Path other = file.resolveSibling("pinball.cord");
    DoubleFunction<TrainingRun> measuring =
        quantile ->
            Samples.trainer(1)
                .metric(Metrics.pinball(quantile))
                .build()
                .newRun(ROWS.numbers())
                .checkpoint(other, 1)
                .start();
    try (TrainingRun first = measuring.apply(0.9)) {
      first.complete().close();
    }
    assertThatThrownBy(() -> measuring.apply(0.5)).hasMessageContaining("another metric setting");
    assertThat(file).hasBinaryContent(saved);
    try (TrainingRun longer =
        Samples.trainer(4).build().newRun(ROWS.numbers()).checkpoint(file, 9).start()) {
      assertThat(Samples.bytes(longer.complete()))
          .isEqualTo(Samples.bytes(Samples.trainer(4).build().train(ROWS.numbers())));
    }
  }

  @Test
  void doublesThatShareAFloatAreToldApart() {
    double[] seconds = IntStream.range(0, 100).mapToDouble(i -> 1_700_000_000 + i).toArray();
    float[] late = new float[100];
    Arrays.fill(late, 37, 100, 1);
    try (Forest forest =
            Samples.trainer(1).learningRate(1).build().train(Dataset.of(seconds, 1, late));
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(scorer.predictOne(new double[] {seconds[36]})).isCloseTo(0, within(1e-6f));
      assertThat(scorer.predictOne(new double[] {seconds[37]})).isCloseTo(1, within(1e-6f));
    }
  }
}
