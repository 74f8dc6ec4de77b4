package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.BinSketch;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.boost.Booster;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.BinnedRowsBuilder;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.loss.FittedLoss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/// Rows and settings that grow trees on any [TrainingDevice], a watched one too.
record TrainingGrowthCase(List<Dataset> batches, GbdtTrainer.Builder trainer) {
  private static final int FEATURES = 7;

  /// Random settings, on columns of every kind and in two batches. Whole targets make for ties.
  static TrainingGrowthCase random(int seed, int rows) {
    SplittableRandom random = new SplittableRandom(seed);
    GbdtTrainer.Builder trainer =
        GbdtTrainer.builder()
            .seed(seed)
            .rounds(2)
            .learningRate(random.nextBoolean() ? 0.3 : 1)
            .maxLeaves(random.nextInt(2, 24))
            .depthWise(random.nextInt(4) == 0)
            .minLeafRows(random.nextInt(1, 12))
            .minLeafHessian(random.nextInt(3) * 0.6)
            .minGain(random.nextInt(4) == 0 ? 0.5 : 0)
            .l1(random.nextInt(4) == 0 ? 1.5 : 0)
            .l2(random.nextInt(3) * 0.7)
            .featureShare(random.nextInt(3) == 0 ? 0.6 : 1)
            .splitFeatureShare(random.nextInt(4) == 0 ? 0.5 : 1)
            .rowShare(random.nextInt(4) == 0 ? 0.7 : 1);
    if (random.nextInt(4) == 0) {
      trainer.monotone(0, 1).monotone(2, -1);
    }
    if (random.nextInt(4) == 0) {
      trainer.interaction(0, 1, 5).interaction(1, 3, 6);
    }
    int eras = seed % 3 == 2 ? random.nextInt(2, 5) : 1;
    if (eras > 1) {
      trainer.eraAgreement(random.nextBoolean() ? 0.6 : 0.1);
    }
    boolean binary = random.nextBoolean();
    trainer.loss(binary ? Loss.logistic() : Loss.squared());
    Schema schema = Schema.of(FEATURES);
    for (int feature = 4; feature < FEATURES; feature++) {
      schema = schema.withCategories(feature, List.of());
    }
    schema = random.nextInt(3) == 0 ? schema.withAbsentAsZero() : schema;
    List<Dataset> batches = new ArrayList<>();
    for (int count : new int[] {rows / 3, rows - rows / 3}) {
      Dataset batch = mixedColumns(random, count, binary).withSchema(schema);
      batches.add(eras > 1 ? batch.withEras(random.ints(count, 0, eras).toArray()) : batch);
    }
    return new TrainingGrowthCase(batches, trainer);
  }

  /// Feature 0 has a value for each leaf, and their targets alternate, so that each split takes one
  /// off the end. The other features explain only noise, which gives each such leaf a poor split.
  static TrainingGrowthCase lopsided(int leaves, int features, int rowsPerLeaf) {
    SplittableRandom random = new SplittableRandom(1);
    double[] pattern = random.doubles((long) rowsPerLeaf * features).toArray();
    double[] values = new double[leaves * pattern.length];
    float[] targets = new float[leaves * rowsPerLeaf];
    Arrays.setAll(
        values,
        at ->
            at % features == 0 ? Math.floorDiv(at, pattern.length) : pattern[at % pattern.length]);
    for (int row = 0; row < targets.length; row++) {
      int leaf = row / rowsPerLeaf;
      targets[row] = (float) ((leaf % 2 - 0.5) * (100 + leaf) + random.nextGaussian() / 100);
    }
    return new TrainingGrowthCase(
        List.of(Dataset.of(values, features, targets)),
        GbdtTrainer.builder().rounds(1).maxLeaves(leaves).minLeafRows(1).l2(0));
  }

  /// Queries of every length up to the longest, whose margins all start equal.
  static TrainingGrowthCase ranking(int longest) {
    int[] groups =
        IntStream.rangeClosed(1, longest)
            .flatMap(length -> IntStream.range(0, length).map(unused -> length))
            .toArray();
    return ranking(groups);
  }

  static TrainingGrowthCase ranking(int[] groups) {
    SplittableRandom random = new SplittableRandom(2);
    double[] values = random.doubles(2L * groups.length, 0, 2).toArray();
    double[] grades = new double[groups.length];
    Arrays.setAll(grades, row -> Math.floor(values[2 * row] + random.nextDouble(2)));
    return new TrainingGrowthCase(
        List.of(Dataset.of(values, 2, Bits.floats(grades)).withGroups(groups)),
        GbdtTrainer.builder().loss(Loss.lambdaRank()).rounds(3).maxLeaves(5).minLeafRows(2));
  }

  /// Compares every node, gain and margin with the CPU's, and returns the trees.
  List<GrownTree> assertAgrees(TrainingDevice device) {
    return assertAgrees(device, Runnable::run);
  }

  /// The same, where `watcher` runs each of the device's rounds.
  List<GrownTree> assertAgrees(TrainingDevice device, Consumer<Runnable> watcher) {
    try (ThreadTeam team = new ThreadTeam(1)) {
      Grown expected = growOn(new CpuTraining(team), team, Runnable::run);
      Grown actual = growOn(device, team, watcher);
      assertThat(actual.describe()).containsExactlyElementsOf(expected.describe());
      assertThat(actual.margins).isEqualTo(expected.margins);
      return actual.trees;
    }
  }

  static int depth(GrownTree tree) {
    int[] depths = new int[tree.binned().nodeCount()];
    for (int node = 0; node < depths.length; node++) {
      if (!tree.binned().isLeaf(node)) {
        int left = tree.binned().lefts()[node];
        Arrays.fill(depths, left, left + 2, depths[node] + 1);
      }
    }
    return Arrays.stream(depths).max().orElseThrow();
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Grown(List<GrownTree> trees, float[] margins) {
    List<String> describe() {
      List<String> lines = new ArrayList<>();
      for (GrownTree tree : trees) {
        for (int i = 0; i < tree.nodes().size(); i++) {
          Node node = tree.nodes().get(i);
          lines.add(
              "%s, value %s, gain %s, rows %s"
                  .formatted(
                      tree.binned().tests()[i],
                      tree.binned().values()[i],
                      node.gain(),
                      node.cover()));
        }
      }
      return lines;
    }
  }

  private Grown growOn(TrainingDevice device, ThreadTeam team, Consumer<Runnable> watcher) {
    GbdtSettings settings = SettingsAccess.of(trainer.build());
    BinSketch sketch = new BinSketch(batches.getFirst().schema());
    batches.forEach(sketch::add);
    BinnedRowsBuilder builder = new BinnedRowsBuilder((FeatureBins) sketch.bins(256));
    batches.forEach(batch -> builder.add(batch, device, team));
    try (BinnedRows binned = builder.build()) {
      Labels labels = binned.labels();
      int eraCount = Arrays.stream(labels.eras()).max().orElse(0) + 1;
      TrainingRows rows =
          new TrainingRows(
              binned.matrix(),
              labels.targets(),
              labels.weights(),
              labels.eras(),
              eraCount,
              0,
              binned.resident());
      FittedLoss loss = FittedLoss.of(settings.loss(), labels, 0);
      try (TrainingBackend backend =
          device.open(rows, loss.gradients(labels, team), new float[rows.count()])) {
        Booster booster =
            new Booster(
                backend,
                binned.bins(),
                eraCount,
                settings,
                loss.maxStep(),
                Booster.LeafRefit.NONE,
                team);
        List<GrownTree> trees = new ArrayList<>();
        for (int round = 0; round < settings.rounds(); round++) {
          int number = round;
          watcher.accept(() -> trees.addAll(booster.round(number)));
        }
        return new Grown(trees, backend.margins());
      }
    }
  }

  /// Numbers with and without missing values, a copy, few values; and 3, 9 and 80 categories.
  private static Dataset mixedColumns(SplittableRandom random, int rows, boolean binary) {
    double[] values = new double[rows * FEATURES];
    float[] targets = new float[rows];
    for (int row = 0; row < rows; row++) {
      double[] x = random.doubles(FEATURES, -2, 2).toArray();
      x[2] = Math.rint(x[2]);
      x[3] = x[1];
      x[4] = random.nextInt(3);
      x[5] = random.nextInt(9);
      x[6] = random.nextInt(1 + random.nextInt(80));
      double y = x[0] * x[1] + x[0] - x[2] + x[4] % 2 * 2 + x[5] % 3 + x[6] % 2 * 3 - 3;
      for (int feature : new int[] {0, 4, 5}) {
        if (random.nextInt(12) == 0) {
          x[feature] = Double.NaN;
          y += 3 - feature;
        }
      }
      System.arraycopy(x, 0, values, row * FEATURES, FEATURES);
      targets[row] = (float) (binary ? (y > 0 ? 1 : 0) : Math.rint(y));
    }
    return Dataset.of(values, FEATURES, targets);
  }
}
