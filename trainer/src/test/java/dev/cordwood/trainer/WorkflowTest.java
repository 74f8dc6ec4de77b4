package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.Round;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class WorkflowTest {
  private static final Samples SMALL = new Samples(600, 7);
  private static final Samples UNSEEN = new Samples(20_000, 8);

  @TempDir Path folder;

  @Test
  void earlyStoppingRecordsTheBestRound() {
    GbdtTrainer trainer =
        Samples.trainer(500).learningRate(0.5).minLeafRows(2).earlyStopping(7).build();
    try (TrainingRun run =
            trainer
                .newRun(SMALL.numbers())
                .validation(UNSEEN.numbers())
                .trackTraining(true)
                .start();
        Forest forest = run.complete()) {
      Round best =
          Collections.min(
              run.rounds(), Comparator.comparingDouble(round -> round.validation().orElseThrow()));
      assertThat(forest.bestRounds()).hasValue(best.number());
      assertThat(forest.roundCount()).isEqualTo(best.number() + 7);
      assertThat(best.validation())
          .hasValue(Evaluation.of(forest, UNSEEN.numbers()).measure(Metrics.rmse()));
      assertThat(best.training())
          .hasValue(Evaluation.of(forest, SMALL.numbers()).measure(Metrics.rmse()));
      assertThat(forest.provenance().orElseThrow())
          .contains(
              "\"learningRate\":0.5", "\"end\":\"early stopping\"", "\"validationRows\":20000");
    }
  }

  @Test
  void heldOutRowsAreNotLearned() {
    GbdtTrainer trainer =
        Samples.trainer(60)
            .loss(Loss.logistic())
            .metric(Metrics.auc())
            .validationShare(0.25)
            .earlyStopping(60)
            .build();
    try (TrainingRun run =
            trainer
                .newRun(SMALL.with(y -> (int) (1000 * Math.abs(y)) % 2))
                .trackTraining(true)
                .start();
        Forest forest = run.complete()) {
      assertThat(Samples.nodes(forest, 0).getFirst().cover()).isEqualTo(450);
      assertThat(run.rounds().getLast().training().orElseThrow()).isGreaterThan(0.95);
      assertThat(run.rounds().getLast().validation().orElseThrow()).isLessThan(0.65);
      assertThat(run.rounds().get(forest.bestRounds().orElseThrow() - 1).validation())
          .isEqualTo(
              run.rounds().stream().flatMapToDouble(round -> round.validation().stream()).max());
    }
  }

  @Test
  void anIntervalCoversItsShareOfUnseenRows() {
    Path file = folder.resolve("model.cord");
    try (Forest trained =
        Samples.trainer(200)
            .learningRate(0.4)
            .interval(0.9)
            .validationShare(0.1)
            .earlyStopping(10)
            .build()
            .train(new Samples(15_000, 9).numbers())) {
      trained.save(file);
    }
    try (Forest forest = Forest.load(file);
        Forest cut = forest.firstRounds(3)) {
      float[] ends = UNSEEN.score(forest, Output.INTERVAL);
      float[] targets = UNSEEN.targets(y -> y);
      long covered =
          IntStream.range(0, UNSEEN.count)
              .filter(row -> ends[3 * row + 1] <= targets[row] && targets[row] <= ends[3 * row + 2])
              .count();
      assertThat((double) covered / UNSEEN.count).isBetween(0.88, 0.92);
      assertThat(ends[3]).isEqualTo(UNSEEN.score(forest, Output.PREDICTION)[1]);
      assertThat(forest.intervalCoverage()).hasValue(0.9);
      assertThat(cut.provenance()).isEmpty();
      assertThatThrownBy(() -> Scorer.builder(cut).output(Output.INTERVAL).build())
          .hasMessageContaining("no interval");
      assertThatThrownBy(() -> Scorer.builder(forest).output(Output.INTERVAL).rounds(2).build())
          .hasMessageContaining("default rounds");
    }
  }

  @Test
  void moreRoundsOnTopEqualOneLongerRun() {
    GbdtTrainer five = Samples.trainer(5).loss(Loss.softmax()).build();
    try (Forest first = five.train(SMALL.threeClasses());
        Forest longer =
            Samples.trainer(10).loss(Loss.softmax()).build().train(SMALL.threeClasses());
        BinnedDataset binned = BinnedDataset.of(SMALL.threeClasses(), 256)) {
      for (TrainingData data :
          List.of(
              Dataset.of(
                  SMALL.values, Samples.WIDTH, SMALL.targets(y -> y < -0.7 ? 0 : y < 0.7 ? 1 : 2)),
              binned)) {
        try (TrainingRun run = five.newRun(data).onTopOf(first).start();
            Forest both = run.complete()) {
          assertThat(UNSEEN.score(both, Output.PREDICTION))
              .isEqualTo(UNSEEN.score(longer, Output.PREDICTION));
          assertThat(both.categories(Samples.CATEGORY)).hasSize(12);
        }
      }
      assertThatThrownBy(() -> Samples.trainer(1).build().newRun(binned).onTopOf(first).start())
          .hasMessageContaining("cannot go on from a forest for softmax");
    }
  }

  @Test
  void residualsAreTargetsLessPredictions() {
    try (Forest forest = Samples.trainer(3).build().train(SMALL.numbers())) {
      assertThat(Evaluation.of(forest, SMALL.numbers()).residuals()[17])
          .isEqualTo(SMALL.targets(y -> y)[17] - SMALL.score(forest, Output.PREDICTION)[17]);
    }
  }

  @Test
  void aRunIsSteppedPausedResumedAndFinishedFromOutside() throws Exception {
    RunControl control = new RunControl();
    BlockingQueue<Integer> done = new ArrayBlockingQueue<>(100);
    Consumer<Round> listener =
        round -> {
          if (round.number() == 20) {
            control.pause();
          }
          done.add(round.number());
        };
    control.step(2);
    try (TrainingRun run =
        Samples.trainer(90)
            .build()
            .newRun(SMALL.numbers())
            .control(control)
            .onRound(listener)
            .start()) {
      CompletableFuture<Forest> result = CompletableFuture.supplyAsync(run::complete);
      assertThat(List.of(done.take(), done.take())).containsExactly(1, 2);
      assertThat(control.isPaused()).isTrue();
      control.resume();
      for (int round = 3; round <= 20; round++) {
        assertThat(done.take()).isEqualTo(round);
      }
      control.step(1);
      assertThat(done.take()).isEqualTo(21);
      control.finish();
      try (Forest forest = result.get()) {
        assertThat(forest.roundCount()).isEqualTo(21);
        assertThat(control.stepCount()).isEqualTo(21);
        assertThat(forest.provenance().orElseThrow()).contains("unfinished");
      }
    }
  }

  @Test
  void anInterruptKeepsTheRoundsAndTheCheckpoint() {
    Path file = folder.resolve("run.cord");
    try (TrainingRun run =
            Samples.trainer(9)
                .build()
                .newRun(SMALL.numbers())
                .checkpoint(file, 5)
                .onRound(unused -> Thread.currentThread().interrupt())
                .start();
        Forest forest = run.complete()) {
      assertThat(Thread.interrupted()).isTrue();
      try (Forest saved = Forest.load(file)) {
        assertThat(List.of(forest.roundCount(), saved.roundCount())).containsOnly(1);
      }
    }
  }

  @Test
  void anInterruptJustBeforeAPeriodicCheckpointFinishesTheRun() {
    Path file = folder.resolve("run.cord");
    Loss interrupting =
        Loss.custom(
            "interrupting",
            (margins, targets, gradients, hessians) -> {
              Thread.currentThread().interrupt();
              gradients[0] = margins[0] - targets[0];
              hessians[0] = 1;
            });
    try (TrainingRun run =
            Samples.trainer(9)
                .loss(interrupting)
                .build()
                .newRun(SMALL.numbers())
                .checkpoint(file, 1)
                .start();
        Forest forest = run.complete()) {
      forest.save(folder.resolve("model.cord"));
      assertThat(Thread.interrupted()).isTrue();
      try (Forest saved = Forest.load(file)) {
        assertThat(List.of(forest.roundCount(), saved.roundCount())).containsOnly(1);
      }
    }
  }

  @Test
  void anOverflowNamesItsRoundAndKeepsThoseBefore() {
    try (TrainingRun run =
        Samples.trainer(99).learningRate(1e9).build().newRun(SMALL.numbers()).start()) {
      assertThatThrownBy(run::complete)
          .isInstanceOf(DataException.class)
          .hasMessageContaining("overflowed in round 5");
      try (Forest forest = run.forest()) {
        assertThat(forest.roundCount()).isEqualTo(4);
      }
    }
  }
}
