package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrationTest {
  private static final Samples SEEN = new Samples(6000, 1);
  private static final Samples UNSEEN = new Samples(6000, 2);

  @Test
  void classWeightsAreWeightsOfRows() {
    float[] targets = SEEN.targets(CalibrationTest::rare);
    double positives = IntStream.range(0, SEEN.count).filter(row -> targets[row] == 1).count();
    float[] weights = new float[SEEN.count];
    for (int row = 0; row < weights.length; row++) {
      double even = SEEN.count / 2.0;
      weights[row] =
          (float) (targets[row] == 1 ? even / positives * 3 : even / (SEEN.count - positives));
    }
    Dataset named =
        SEEN.with(CalibrationTest::rare)
            .withSchema(Samples.SCHEMA.withClasses(List.of("ok", "fraud")));
    try (Forest byClass =
            logistic(4).balanceClasses(true).classWeight("fraud", 3).build().train(named);
        Forest byRow = logistic(4).build().train(named.withWeights(weights))) {
      assertThat(UNSEEN.score(byClass, Output.MARGIN))
          .isEqualTo(UNSEEN.score(byRow, Output.MARGIN));
    }
    assertThatThrownBy(() -> logistic(1).classWeight("scam", 2).build().train(named))
        .hasMessage("there is no class 'scam' to weigh; the classes are ok, fraud");
  }

  @ParameterizedTest
  @CsvSource({
    "SIGMOID, 2, false", "ISOTONIC, 2, false", "SIGMOID, 3, false", "ISOTONIC, 3, false",
    "SIGMOID, 2, true", "ISOTONIC, 2, true", "SIGMOID, 3, true", "ISOTONIC, 3, true"
  })
  void itUndoesClassWeights(Calibration method, int classes, boolean bagged) {
    DoubleUnaryOperator target = classes == 2 ? CalibrationTest::rare : CalibrationTest::skewed;
    GbdtTrainer.Builder trainer =
        (bagged ? GbdtTrainer.randomForest() : GbdtTrainer.builder())
            .loss(classes == 2 ? Loss.logistic() : Loss.softmax())
            .rounds(10)
            .maxDepth(4)
            .threads(1)
            .balanceClasses(true)
            .calibrationShare(0.4);
    double rate = meanOfLast(SEEN.targets(CalibrationTest::rare), 1);
    int width = classes == 2 ? 1 : 3;
    Dataset unseen = UNSEEN.with(target);
    try (BinnedDataset rows = BinnedDataset.of(SEEN.with(target), 256);
        Forest plain = trainer.build().train(rows);
        Forest calibrated =
            Forest.load(Samples.bytes(trainer.calibration(method).build().train(rows)))) {
      assertThat(meanOfLast(SEEN.score(plain, Output.PREDICTION), width)).isGreaterThan(2 * rate);
      assertThat(meanOfLast(SEEN.score(calibrated, Output.PREDICTION), width))
          .isCloseTo(rate, within(0.012));
      assertThat(Evaluation.of(calibrated, unseen).measure(Metrics.logLoss()))
          .isLessThan(0.75 * Evaluation.of(plain, unseen).measure(Metrics.logLoss()));
      float[] binned = rows.predict(calibrated);
      float[] raw = SEEN.score(calibrated, Output.PREDICTION);
      assertThat(
              IntStream.range(0, raw.length)
                  .mapToDouble(i -> Math.abs(binned[i] - raw[i]))
                  .max()
                  .orElseThrow())
          .isLessThan(1e-6);
    }
  }

  @Test
  void eachLabelHasItsOwnCurve() {
    float[] rare = SEEN.targets(CalibrationTest::rare);
    float[] common = SEEN.targets(y -> y < 0 ? 1 : 0);
    float[] both = new float[2 * SEEN.count];
    IntStream.range(0, both.length).forEach(i -> both[i] = (i % 2 == 0 ? common : rare)[i / 2]);
    Dataset data = Dataset.of(SEEN.values, Samples.WIDTH, both);
    GbdtTrainer.Builder trainer = Samples.trainer(3).loss(Loss.multiLabel());
    try (Forest timid = trainer.build().train(data)) {
      for (Calibration method : List.of(Calibration.SIGMOID, Calibration.ISOTONIC)) {
        try (Forest forest = trainer.calibration(method).build().train(data)) {
          assertThat(meanOfLast(SEEN.score(forest, Output.PREDICTION), 2))
              .isCloseTo(meanOfLast(rare, 1), within(0.012));
          assertThat(Evaluation.of(forest, data).measure(Metrics.logLoss()))
              .isLessThan(0.8 * Evaluation.of(timid, data).measure(Metrics.logLoss()));
        }
      }
    }
  }

  @Test
  void aSigmoidLeavesAPlainForestAndScalesAnEarlierOneToo() {
    try (Forest first =
            logistic(5).balanceClasses(true).build().train(SEEN.with(CalibrationTest::rare));
        TrainingRun run =
            logistic(1)
                .calibration(Calibration.SIGMOID)
                .build()
                .newRun(UNSEEN.with(CalibrationTest::rare))
                .onTopOf(first)
                .start();
        Forest forest = run.complete()) {
      float[] chances = SEEN.score(forest, Output.PREDICTION);
      assertThat(meanOfLast(chances, 1))
          .isCloseTo(meanOfLast(SEEN.targets(CalibrationTest::rare), 1), within(0.015));
      float[] shap = SEEN.score(forest, Output.SHAP);
      double margin = IntStream.rangeClosed(0, Samples.WIDTH).mapToDouble(i -> shap[i]).sum();
      assertThat(1 / (1 + Math.exp(-margin))).isCloseTo(chances[0], within(1e-5));
    }
  }

  @Test
  void anIsotonicCurveHoldsOnlyForItsOwnTrees() {
    try (Forest forest =
        logistic(3)
            .calibration(Calibration.ISOTONIC)
            .build()
            .train(SEEN.with(CalibrationTest::rare))) {
      assertThatThrownBy(() -> forest.firstRounds(2)).hasMessageContaining("default 3 rounds");
      assertThatThrownBy(
              logistic(1).build().newRun(SEEN.with(CalibrationTest::rare)).onTopOf(forest)::start)
          .hasMessageContaining("isotonic");
    }
  }

  @Test
  void aResumedRunEndsInTheSameFileAndOtherWeightsAreRefused(@TempDir Path folder) {
    Path file = folder.resolve("run.cord");
    Dataset data = SEEN.with(CalibrationTest::rare);
    GbdtTrainer.Builder trainer =
        logistic(2).calibration(Calibration.SIGMOID).validationShare(0.1).earlyStopping(2);
    try (TrainingRun run = trainer.build().newRun(data).checkpoint(file, 1).start()) {
      run.complete().close();
    }
    try (TrainingRun run = trainer.rounds(5).build().newRun(data).checkpoint(file, 1).start()) {
      assertThat(Samples.bytes(run.complete()))
          .isEqualTo(Samples.bytes(trainer.build().train(data)));
    }
    assertThatThrownBy(trainer.balanceClasses(true).build().newRun(data).checkpoint(file, 1)::start)
        .hasMessageContaining("another balanceClasses setting");
  }

  @Test
  void whatHasNoClassesIsRefused() {
    assertThatThrownBy(
            () -> Samples.trainer(1).calibration(Calibration.SIGMOID).build().train(SEEN.numbers()))
        .hasMessageContaining("the loss is squared");
    assertThatThrownBy(() -> Samples.trainer(1).balanceClasses(true).build().train(SEEN.numbers()))
        .hasMessageContaining("class weights need one class for each row");
    assertThatThrownBy(
            () -> logistic(1).balanceClasses(true).build().train(SEEN.with(y -> y > 0 ? 0.9 : 0)))
        .hasMessageContaining("class weights need classes");
    float[] one = new float[SEEN.count];
    one[0] = 1;
    assertThatThrownBy(
            () ->
                logistic(1)
                    .calibration(Calibration.SIGMOID)
                    .build()
                    .train(Dataset.of(SEEN.values, Samples.WIDTH, one)))
        .hasMessageContaining("all of one class");
  }

  private static double rare(double y) {
    return y > 2.2 ? 1 : 0;
  }

  private static double skewed(double y) {
    return y > 1 ? 1 + rare(y) : 0;
  }

  private static GbdtTrainer.Builder logistic(int rounds) {
    return Samples.trainer(rounds).loss(Loss.logistic());
  }

  private static double meanOfLast(float[] values, int width) {
    return IntStream.range(0, values.length / width)
        .mapToDouble(row -> values[row * width + width - 1])
        .average()
        .orElseThrow();
  }
}
