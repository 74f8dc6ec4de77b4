package dev.cordwood.bench.trainingcounts;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// What one round of 255 leaves asks of a driver, beside the targets. The counts are the same on
/// any device with room for all its histograms.
public final class TrainingCounts {
  private static final int LEAVES = 255;
  private static final int FEATURES = 28;
  private static final int ROWS = 50_000;
  private static final int QUERY_ROWS = 50;
  private static final int CHAIN_ROWS_PER_LEAF = 20;

  private record Case(String title, GbdtTrainer.Builder trainer, Dataset data) {}

  private TrainingCounts() {}

  /// As a table in Markdown, from the first usable device.
  public static String report() {
    return Stream.of(Device.CUDA, Device.OPENCL)
        .filter(device -> device.status().usable())
        .findFirst()
        .map(TrainingCounts::table)
        .orElse("Training's waits and bytes are not counted, as no device is usable.\n");
  }

  private static String table(Device device) {
    StringBuilder table =
        new StringBuilder(
                "| A round of 255 leaves | Launches | Waits | Bytes sent | Bytes back |\n")
            .append("|---|--:|--:|--:|--:|\n");
    for (Case counted : cases()) {
      Accelerator.Traffic round = count(counted, device);
      table.append(
          String.format(
              Locale.ROOT,
              "| %s | %,d | %,d | %,d | %,d |\n",
              counted.title,
              round.launches(),
              round.waits(),
              round.toDevice(),
              round.toHost()));
    }
    return table.append("| Target | | under 40 | | under 1,000,000 |\n").toString();
  }

  private static Accelerator.Traffic count(Case counted, Device device) {
    Accelerator accelerator = Accelerators.require(device);
    try (TrainingRun expected =
            counted.trainer.device(Device.CPU).build().newRun(counted.data).start();
        TrainingRun run = counted.trainer.device(device).build().newRun(counted.data).start()) {
      Accelerator.Traffic before = accelerator.traffic();
      run.step();
      Accelerator.Traffic round = accelerator.traffic().since(before);
      expected.step();
      if (!Arrays.equals(run.margins(), expected.margins())) {
        throw new IllegalStateException(device + " differs from the CPU in: " + counted.title);
      }
      return round;
    }
  }

  private static List<Case> cases() {
    int[] queries = IntStream.range(0, ROWS).map(row -> row / QUERY_ROWS).toArray();
    return List.of(
        new Case("28 features", trainer(Loss.logistic()), synthetic(FEATURES)),
        new Case("280 features", trainer(Loss.logistic()), synthetic(10 * FEATURES)),
        new Case(
            "LambdaRank, 28 features",
            trainer(Loss.lambdaRank()),
            synthetic(FEATURES).withGroups(queries)),
        new Case("A chain of 254 splits, 28 features", trainer(Loss.squared()), chain()));
  }

  private static GbdtTrainer.Builder trainer(Loss loss) {
    return GbdtTrainer.builder().loss(loss).maxLeaves(LEAVES);
  }

  private static Dataset synthetic(int features) {
    SyntheticRows rows = new SyntheticRows(ROWS, features, 2);
    return Dataset.of(rows.values, features, rows.labels);
  }

  /// The target alternates along feature 0, so each split takes one value off its end. The other
  /// features are alike in all leaves.
  private static Dataset chain() {
    double[] values = new double[LEAVES * CHAIN_ROWS_PER_LEAF * FEATURES];
    float[] targets = new float[LEAVES * CHAIN_ROWS_PER_LEAF];
    for (int row = 0; row < targets.length; row++) {
      int leaf = row / CHAIN_ROWS_PER_LEAF;
      Arrays.fill(values, row * FEATURES, (row + 1) * FEATURES, row % CHAIN_ROWS_PER_LEAF);
      values[row * FEATURES] = leaf;
      targets[row] = (leaf % 2 - 0.5f) * (100 + leaf);
    }
    return Dataset.of(values, FEATURES, targets);
  }
}
