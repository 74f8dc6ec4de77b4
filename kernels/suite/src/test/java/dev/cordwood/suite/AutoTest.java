package dev.cordwood.suite;

import static dev.cordwood.suite.Bits.assertSame;
import static dev.cordwood.suite.Bits.score;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.PinnedRows;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.proof.SampleForest;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.support.SampleTable;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// Scorers and runs change sides with no change in their results. [ContestTest] has the rules.
class AutoTest {
  private static final int BATCH = 5000;

  private final TestMachine machine = new TestMachine(BackEnds.devices().getFirst());
  private final Forest forest = SampleForest.LEVEL.build(2);

  @AfterEach
  void restore() {
    forest.close();
    machine.close();
    assertThat(machine.driver.open).isZero();
  }

  @Test
  void onlyTheSizesThatWereTimedMove() {
    double[] rows = SampleForest.rows(BATCH);
    try (Scorer scorer = Scorer.builder(forest).build()) {
      IntStream.range(0, 10).forEach(i -> score(scorer, rows, 1000));
      assertThat(scorer.kernels().device(BATCH)).isEqualTo(Device.CPU);
      assertThat(machine.searched).isFalse();

      IntStream.range(0, 4).forEach(i -> score(scorer, rows, BATCH));
      assertThat(scorer.kernels().device(BATCH)).isEqualTo(machine.device);
      assertThat(scorer.kernels().device(2000)).isEqualTo(Device.CPU);
      assertThat(scorer.kernels().toString()).contains("from 4096 rows: " + machine.device);
      int calls = machine.driver.calls;
      score(scorer, rows, 1000);
      assertThat(machine.driver.calls).isEqualTo(calls);
    }
  }

  @Test
  void oneLongBatchMovesOnTheWay() {
    int count = 230_001;
    double[] rows = SampleForest.rows(count);
    try (Scorer scorer = Scorer.builder(forest).threads(3).build()) {
      assertSame(score(scorer, rows, count), onCpu(rows, count));
      assertThat(scorer.kernels().device(count)).isEqualTo(machine.device);
    }
  }

  @Test
  void aFailureInOneScorerTakesTheOthersOffTheGpu() {
    double[] rows = SampleForest.rows(BATCH);
    try (Scorer first = Scorer.builder(forest).build();
        Scorer second = Scorer.builder(forest).build()) {
      List<Scorer> both = List.of(first, second);
      for (int i = 0; i < 4; i++) {
        both.forEach(scorer -> score(scorer, rows, BATCH));
      }
      assertThat(both).allMatch(scorer -> scorer.kernels().device(BATCH) == machine.device);
      machine.driver.failingCall = machine.driver.calls + 1;
      both.forEach(scorer -> assertSame(score(scorer, rows, BATCH), onCpu(rows, BATCH)));
      assertThat(machine.driver.open).isZero();
      assertThat(machine.warnings).hasSize(1);
    }
  }

  @Test
  void pinnedRowsOutliveTheirGpu() {
    float[] rows = Bits.floats(SampleForest.rows(BATCH));
    float[] expected = Bits.floats(onCpu(Bits.doubles(rows), BATCH));
    float[] scores = new float[BATCH];
    try (Scorer scorer = Scorer.builder(forest).build()) {
      IntStream.range(0, 4).forEach(i -> scorer.predict(rows, BATCH, scores));
      try (PinnedRows pinned = PinnedRows.allocate(Device.AUTO, BATCH, SampleForest.FEATURES)) {
        assertThat(pinned.isPinned()).isTrue();
        machine.driver.failingCall = machine.driver.calls;
        machine.driver.failsForGood = true;
        Arrays.fill(scores, 0);
        scorer.predict(pinned.floats().put(0, rows), BATCH, scores);
      }
    }

    assertThat(scores).isEqualTo(expected);
    assertThat(machine.warnings).hasSize(1);
  }

  @Test
  void aGpuThatFailsAnothersProofIsLeft() {
    double[] rows = SampleForest.rows(BATCH);
    try (Scorer scorer = Scorer.builder(forest).build()) {
      IntStream.range(0, 4).forEach(i -> score(scorer, rows, BATCH));
      assertThat(scorer.kernels().device(BATCH)).isEqualTo(machine.device);

      machine.driver.flipsBits = true;
      assertThatThrownBy(() -> Work.BINNING.on(machine.device))
          .hasMessageContaining("other results");

      assertSame(score(scorer, rows, BATCH), onCpu(rows, BATCH));
      assertThat(machine.warnings).singleElement().asString().contains("other results");
    }
  }

  @Test
  void aSearchThatThrowsAnythingEndsInOneWarning() {
    machine.onSearch =
        () -> {
          throw new IllegalCallerException("no native access");
        };

    assertThat(Work.SCORING.on(Device.AUTO)).isEqualTo(Work.SCORING.on(Device.CPU));

    assertThat(Accelerators.auto().isOut()).isTrue();
    assertThat(machine.warnings).singleElement().asString().contains("no native access");
  }

  /// The quantile loss reads the margins within each round.
  @Test
  void aRunGoesToAndFro() {
    Dataset data = SampleTable.of(200, 5, y -> y);
    GbdtTrainer.Builder settings =
        GbdtTrainer.builder()
            .loss(Loss.quantile(0.7))
            .rounds(200)
            .maxLeaves(3)
            .goss(0.3, 0.3)
            .threads(2);
    StringBuilder sides = new StringBuilder();
    try (TrainingRun run = settings.build().newRun(data).start();
        TrainingRun expected = settings.device(Device.CPU).build().newRun(data).start()) {
      for (int round = 0; round < 200; round++) {
        machine.eachWait = Duration.ofMillis(round == 10 ? 5000 : 0);
        run.step();
        expected.step();
        assertThat(run.margins()).isEqualTo(expected.margins());
        sides.append(machine.driver.open > 0 ? 'g' : 'c');
      }
    }
    assertThat(sides).matches("c{3}g{7}c+g+");
    assertThat(machine.warnings).isEmpty();
  }

  @Test
  void aRunLeavesAGpuThatIsALittleSlower() {
    GbdtTrainer.Builder settings = GbdtTrainer.builder().rounds(1000).maxLeaves(2).threads(1);
    Dataset data = SampleTable.of(200, 5, y -> y);
    try (TrainingRun run = settings.build().newRun(data).start();
        TrainingRun expected = settings.device(Device.CPU).build().newRun(data).start()) {
      IntStream.range(0, 4).forEach(i -> run.step());
      machine.eachWait = Duration.ofNanos(1);
      long before = machine.clock;
      run.step();
      long waitsInARound = machine.clock - before;
      machine.eachWait = machine.cpuStep.multipliedBy(105).dividedBy(100 * waitsInARound);
      IntStream.range(0, 3).forEach(i -> run.step());
      assertThat(machine.driver.open).isPositive();
      run.step();
      assertThat(machine.driver.open).isZero();
      IntStream.range(0, 9).forEach(i -> expected.step());
      assertThat(run.margins()).isEqualTo(expected.margins());
    }
  }

  @Test
  void sparseRowsStayOnTheCpu() {
    int[] starts = IntStream.rangeClosed(0, 200).toArray();
    int[] columns = IntStream.range(0, 200).map(row -> row * 37 % 5000).toArray();
    float[] values = new float[200];
    Arrays.fill(values, 1);
    float[] targets = Bits.floats(IntStream.range(0, 200).asDoubleStream().toArray());
    GbdtTrainer trainer = GbdtTrainer.builder().rounds(10).minLeafRows(1).build();
    trainer.train(Dataset.sparse(starts, columns, values, 5000, targets)).close();
    assertThat(machine.searched).isFalse();
    assertThat(Accelerators.auto().isOut()).isFalse();
  }

  private double[] onCpu(double[] rows, int count) {
    try (Scorer scorer = Scorer.builder(forest).device(Device.CPU).build()) {
      return score(scorer, rows, count);
    }
  }
}
