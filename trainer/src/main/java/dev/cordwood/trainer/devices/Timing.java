package dev.cordwood.trainer.devices;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.proof.SampleForest;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.support.SampleTable;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BiFunction;

/// The same work timed on a device and on all of the CPU's threads, from the call to its answer.
/// The rows grow until the device needs a while for them, so a slow device ends as soon as a fast
/// one.
///
/// @param agrees whether the results at that size were the same
record Timing(String work, int rows, Duration onCpu, Duration onDevice, boolean agrees) {
  private record Run(Duration best, Object results) {}

  private static final int FIRST_ROWS = 1 << 11;
  private static final int MOST_ROWS = 1 << 19;
  private static final int GROWTH = 4;
  private static final Duration LONG_ENOUGH = Duration.ofMillis(100);

  /// A new JVM needs about this long to compile the CPU's vector kernels.
  private static final Duration WARM_UP = Duration.ofSeconds(3);

  private static final int TREES = 500;
  private static final int LEAVES = 63;
  private static final int REPEATS = 4;
  private static final int THREADS = Runtime.getRuntime().availableProcessors();

  static Timing ofScoring(Device device) {
    try (Forest forest = SampleForest.LEVEL.build(TREES)) {
      String work = "Scoring, " + TREES + " trees of depth 6";
      return of(work, device, (where, rows) -> score(forest, where, rows));
    }
  }

  static Timing ofTraining(Device device) {
    return of("One round, " + LEAVES + " leaves", device, Timing::train);
  }

  private static Timing of(String work, Device device, BiFunction<Device, Integer, Run> runner) {
    int rows = FIRST_ROWS;
    Run onDevice = runner.apply(device, rows);
    while (rows < MOST_ROWS && onDevice.best.compareTo(LONG_ENOUGH) < 0) {
      rows *= GROWTH;
      onDevice = runner.apply(device, rows);
    }
    long began = System.nanoTime();
    Run onCpu;
    do {
      onCpu = runner.apply(Device.CPU, rows);
    } while (System.nanoTime() - began < WARM_UP.toNanos());
    boolean agrees = Objects.deepEquals(onCpu.results, onDevice.results);
    return new Timing(work, rows, onCpu.best, onDevice.best, agrees);
  }

  private static Run score(Forest forest, Device device, int rows) {
    float[] some = SampleForest.floats(SampleForest.rows(FIRST_ROWS));
    float[] values = new float[rows * SampleForest.FEATURES];
    for (int at = 0; at < values.length; at += some.length) {
      System.arraycopy(some, 0, values, at, some.length);
    }
    float[] scores = new float[rows];
    try (Scorer scorer =
        Scorer.builder(forest).device(device).threads(THREADS).scalarWhileCold(false).build()) {
      return new Run(bestOf(() -> scorer.predict(values, rows, scores)), scores);
    }
  }

  private static Run train(Device device, int rows) {
    Dataset data = SampleTable.of(rows, SampleForest.FEATURES, y -> y > 0 ? 1 : 0);
    GbdtTrainer trainer =
        GbdtTrainer.builder()
            .loss(Loss.logistic())
            .maxLeaves(LEAVES)
            .threads(THREADS)
            .device(device)
            .build();
    try (TrainingRun run = trainer.newRun(data).start()) {
      return new Run(bestOf(run::step), ComparedWork.resultsOf(run));
    }
  }

  private static Duration bestOf(Runnable work) {
    long best = Long.MAX_VALUE;
    for (int i = 0; i < REPEATS; i++) {
      long began = System.nanoTime();
      work.run();
      best = Math.min(best, System.nanoTime() - began);
    }
    return Duration.ofNanos(best);
  }
}
