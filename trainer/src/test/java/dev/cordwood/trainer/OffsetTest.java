package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Evaluation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class OffsetTest {
  private static final Samples ROWS = new Samples(3000, 21);
  private static final Samples UNSEEN = new Samples(3000, 22);

  @TempDir Path folder;

  static Stream<Arguments> losses() {
    Dataset amounts = ROWS.with(y -> Math.floor(Math.exp(y / 2)));
    return Stream.of(
        Arguments.of(Loss.squared(), ROWS.numbers(), 1),
        Arguments.of(Loss.quantile(0.3), ROWS.numbers(), 1),
        Arguments.of(Loss.poisson(), amounts, 1),
        Arguments.of(Loss.tweedie(1.5), amounts, 1),
        Arguments.of(Loss.logistic(), ROWS.twoClasses(), 1),
        Arguments.of(Loss.softmax(), ROWS.threeClasses(), 3));
  }

  @ParameterizedTest
  @MethodSource("losses")
  void theRunHoldsTheMarginsThatScoringWithTheOffsetsGives(Loss loss, Dataset data, int outputs) {
    float[] offsets = offsets(ROWS.count * outputs);
    try (TrainingRun run =
            Samples.trainer(10)
                .loss(loss)
                .build()
                .newRun(data.withOffsets(offsets))
                .trackTraining(true)
                .start();
        Forest forest = run.complete();
        BinnedDataset binned = BinnedDataset.of(data.withOffsets(offsets), 256)) {
      float[] expected = new float[offsets.length];
      double[] wide = IntStream.range(0, offsets.length).mapToDouble(i -> offsets[i]).toArray();
      try (Scorer scorer = Scorer.builder(forest).output(Output.MARGIN).build()) {
        scorer.predict(Matrix.rowMajor(ROWS.values, ROWS.count).withOffsets(wide), expected);
      }
      assertThat(run.margins()).isEqualTo(expected).isEqualTo(binned.margins(forest));
      assertThat(Evaluation.of(forest, data.withOffsets(offsets)).measure(run.metric()))
          .isEqualTo(Evaluation.of(forest, binned).measure(run.metric()))
          .isEqualTo(run.rounds().getLast().training().orElseThrow());
      assertThat(forest.provenance().orElseThrow()).contains("\"offsets\":true");
    }
  }

  @ParameterizedTest
  @MethodSource("losses")
  void theInterceptTakesUpAConstantOffset(Loss loss, Dataset data, int outputs) {
    float[] offsets = new float[ROWS.count * outputs];
    IntStream.range(0, offsets.length).forEach(i -> offsets[i] = 3 + i % outputs);
    GbdtTrainer trainer = Samples.trainer(1).loss(loss).build();
    try (TrainingRun plain = trainer.newRun(data).start();
        TrainingRun shifted = trainer.newRun(data.withOffsets(offsets)).start();
        Forest plainStart = plain.forest();
        Forest shiftedStart = shifted.forest()) {
      assertThat(Evaluation.of(shiftedStart, data.withOffsets(offsets)).measure(plain.metric()))
          .isCloseTo(Evaluation.of(plainStart, data).measure(plain.metric()), within(1e-6));
    }
  }

  @Test
  void exposuresTurnCountsIntoRates() {
    float[] kinds = new float[400];
    float[] counts = new float[kinds.length];
    float[] offsets = new float[kinds.length];
    for (int row = 0; row < kinds.length; row++) {
      kinds[row] = row % 2;
      int exposure = (row % 2 == 0 ? 50 : 1) + row % 7;
      counts[row] = exposure * (row % 2 == 0 ? 2 : 5);
      offsets[row] = (float) Math.log(exposure);
    }
    try (Forest forest =
        Samples.trainer(100)
            .learningRate(0.5)
            .loss(Loss.poisson())
            .build()
            .train(Dataset.of(kinds, 1, counts).withOffsets(offsets))) {
      assertThat(Samples.score(forest, Output.PREDICTION, new float[] {0, 1}))
          .containsExactly(new float[] {2, 5}, within(1e-3f));
    }
  }

  @Test
  void validationAndIntervalsUseTheOffsets() {
    GbdtTrainer trainer = Samples.trainer(150).earlyStopping(5).interval(0.9).build();
    try (TrainingRun run = trainer.newRun(shifted(ROWS)).validation(shifted(UNSEEN)).start();
        Forest forest = run.complete()) {
      assertThat(run.rounds().get(forest.bestRounds().orElseThrow() - 1).validation().orElseThrow())
          .isLessThan(0.45);
      float[] ends = UNSEEN.score(forest, Output.INTERVAL);
      assertThat(ends[2] - ends[0]).isBetween(0.5f, 0.8f);
    }
  }

  @Test
  void aCheckpointResumesWithItsOwnOffsetsOnly() {
    Path file = folder.resolve("run.cord");
    GbdtTrainer trainer = Samples.trainer(6).validationShare(0.2).build();
    try (TrainingRun broken = trainer.newRun(shifted(ROWS)).checkpoint(file, 2).start()) {
      IntStream.range(0, 3).forEach(i -> broken.step());
    }
    assertThatThrownBy(
            () ->
                trainer
                    .newRun(shifted(ROWS).withOffsets(offsets(ROWS.count)))
                    .checkpoint(file, 2)
                    .start())
        .hasMessageContaining("on other data");
    try (TrainingRun resumed = trainer.newRun(shifted(ROWS)).checkpoint(file, 2).start()) {
      assertThat(resumed.rounds()).hasSize(2);
      assertThat(Samples.bytes(resumed.complete()))
          .isEqualTo(Samples.bytes(trainer.train(shifted(ROWS))));
    }
  }

  @Test
  void onTopOfXgboostTheyReplaceItsBaseScore() throws IOException {
    Path file = folder.resolve("model.json");
    try (Forest trained = Samples.trainer(3).build().train(ROWS.numbers())) {
      trained.saveXgboostJson(file);
    }
    String json = Files.readString(file);
    assertThat(json).contains("\"base_score\":\"[0]\"");
    Files.writeString(file, json.replace("\"base_score\":\"[0]\"", "\"base_score\":\"[7]\""));
    float[] offsets = offsets(ROWS.count);
    try (Forest base = Forest.load(file);
        TrainingRun run =
            Samples.trainer(2)
                .build()
                .newRun(ROWS.numbers().withOffsets(offsets))
                .onTopOf(base)
                .start()) {
      assertThat(run.margins()[5])
          .isCloseTo(ROWS.score(base, Output.MARGIN)[5] - 7 + offsets[5], within(1e-5f));
      try (Forest both = run.complete()) {
        assertThat(run.margins()[5])
            .isCloseTo(ROWS.score(both, Output.MARGIN)[5] + offsets[5], within(1e-5f));
      }
    }
  }

  @Test
  void unusableOffsetsAreRefused() {
    float[] gap = offsets(ROWS.count);
    gap[6] = Float.NaN;
    assertThatThrownBy(() -> ROWS.numbers().withOffsets(gap))
        .hasMessageContaining("offset of row 7 is NaN");
    assertThatThrownBy(() -> ROWS.numbers().withOffsets(new float[7]))
        .hasMessageContaining("7 offsets for 3000 rows");
    assertThatThrownBy(
            () ->
                Samples.trainer(1)
                    .loss(Loss.softmax())
                    .build()
                    .train(ROWS.threeClasses().withOffsets(offsets(ROWS.count))))
        .hasMessageContaining("3 margins a row");
    assertThatThrownBy(
            () ->
                Samples.trainer(1)
                    .build()
                    .newRun(shifted(ROWS))
                    .validation(UNSEEN.numbers())
                    .start())
        .hasMessageContaining("both the training and the validation rows");
  }

  /// Targets that are mostly their offsets, which no feature tells.
  private static Dataset shifted(Samples rows) {
    float[] offsets = offsets(rows.count);
    float[] targets = rows.targets(y -> y);
    for (int row = 0; row < rows.count; row++) {
      offsets[row] *= 20;
      targets[row] += offsets[row];
    }
    return Dataset.of(rows.values, Samples.WIDTH, targets)
        .withSchema(Samples.SCHEMA)
        .withOffsets(offsets);
  }

  private static float[] offsets(int count) {
    SplittableRandom random = new SplittableRandom(3);
    float[] offsets = new float[count];
    IntStream.range(0, count).forEach(i -> offsets[i] = random.nextFloat(-1, 2));
    return offsets;
  }
}
