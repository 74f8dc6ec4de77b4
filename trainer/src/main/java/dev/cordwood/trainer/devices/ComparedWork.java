package dev.cordwood.trainer.devices;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.proof.FusionProbe;
import dev.cordwood.engine.proof.SampleForest;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.support.SampleTable;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/// Work whose results must have the same bits on a device as on the CPU.
///
/// @param results gives an array of numbers, or of such arrays
record ComparedWork(String name, Function<Device, Object> results) {
  private static final int ROWS = 1500;
  private static final int FEATURES = 9;

  /// Together they launch every kernel.
  static List<ComparedWork> all(int computeUnits) {
    int manyRows = Math.max(20_000, SampleForest.rowsToFill(computeUnits));
    List<ComparedWork> all = new ArrayList<>();
    all.add(new ComparedWork("No fused multiply-add", FusionProbe::residueOn));
    for (SampleForest shape : SampleForest.values()) {
      String trees = "Scoring " + shape.name().toLowerCase(Locale.ROOT) + " trees";
      all.add(scoring(trees, shape, manyRows, 20, Output.PREDICTION));
      all.add(scoring(trees + ", a few rows", shape, 5, 150, Output.MARGIN));
      all.add(scoring(trees + ", leaves", shape, 300, 20, Output.LEAF));
    }
    all.add(training("Squared loss", settings(Loss.squared()), () -> table(y -> y)));
    all.add(training("Pseudo-Huber loss", settings(Loss.pseudoHuber(1)), () -> table(y -> y)));
    all.add(training("Quantile loss", settings(Loss.quantile(0.8)), () -> table(y -> y)));
    all.add(training("Poisson loss", settings(Loss.poisson()), () -> table(ComparedWork::grade)));
    all.add(
        training("Tweedie loss", settings(Loss.tweedie(1.4)), () -> table(ComparedWork::grade)));
    all.add(
        training(
            "Binary focal loss", settings(Loss.focal(1.5)), () -> table(ComparedWork::yesOrNo)));
    all.add(
        training(
            "Softmax focal loss", settings(Loss.focal(1.5)), () -> table(ComparedWork::grade)));
    all.add(
        training(
            "Softmax loss",
            settings(Loss.softmax()).rowShare(0.7),
            () -> table(ComparedWork::grade)));
    all.add(
        training(
            "Logistic loss with GOSS",
            settings(Loss.logistic()).goss(0.3, 0.2),
            () -> table(ComparedWork::yesOrNo)));
    all.add(
        training(
            "LambdaRank",
            settings(Loss.lambdaRank()),
            () ->
                table(ComparedWork::grade)
                    .withGroups(IntStream.range(0, ROWS).map(row -> row / 30).toArray())));
    all.add(training("Custom loss with weights", settings(logCosh()), ComparedWork::weighted));
    all.add(
        training(
            "Eras",
            settings(Loss.squared()).depthWise(true).featureShare(0.7),
            () -> table(y -> y).withEras(IntStream.range(0, ROWS).map(row -> row % 4).toArray())));
    all.add(
        training(
            "Large, constrained trees",
            settings(Loss.squared())
                .rounds(1)
                .maxLeaves(255)
                .maxDepth(40)
                .minLeafRows(1)
                .monotone(2, 1),
            () -> table(y -> Math.exp(4 * y))));
    all.add(
        training(
            "Lopsided trees",
            settings(Loss.squared()).maxLeaves(24).minLeafRows(1).l2(0),
            ComparedWork::zigzag));
    all.add(new ComparedWork("Binning in batches", ComparedWork::inBatches));
    return all;
  }

  /// The margins and the model's file.
  static Object[] resultsOf(TrainingRun run) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (Forest forest = run.forest()) {
      forest.save(file);
    }
    return new Object[] {run.margins(), file.toByteArray()};
  }

  private static ComparedWork scoring(
      String name, SampleForest shape, int rows, int trees, Output output) {
    return new ComparedWork(name, device -> shape.score(trees, output, device, rows));
  }

  private static ComparedWork training(
      String name, GbdtTrainer.Builder settings, Supplier<Dataset> data) {
    return new ComparedWork(name, device -> train(settings, data.get(), device));
  }

  private static Object inBatches(Device device) {
    Dataset batch = table(y -> y);
    try (BinnedDataset first = BinnedDataset.of(batch, 64);
        BinnedDataset both =
            BinnedDataset.builder(first.bins()).device(device).add(batch).add(batch).build()) {
      return train(settings(Loss.squared()), both, device);
    }
  }

  private static Object train(GbdtTrainer.Builder settings, TrainingData data, Device device) {
    try (TrainingRun run = settings.device(device).build().newRun(data).start()) {
      while (!run.isDone()) {
        run.step();
      }
      return resultsOf(run);
    }
  }

  /// At this rate GOSS starts in the third round.
  private static GbdtTrainer.Builder settings(Loss loss) {
    return GbdtTrainer.builder().loss(loss).rounds(3).learningRate(0.5).maxLeaves(12).threads(1);
  }

  private static Dataset table(DoubleUnaryOperator toTarget) {
    return SampleTable.of(ROWS, FEATURES, toTarget);
  }

  private static double yesOrNo(double y) {
    return y > 0 ? 1 : 0;
  }

  private static double grade(double y) {
    return Math.clamp(Math.rint(y + 1), 0, 2);
  }

  /// Each split can take only one pair of rows off the end, so a tree is as deep as it has leaves.
  private static Dataset zigzag() {
    int rows = 48;
    float[] values = new float[2 * rows];
    float[] targets = new float[rows];
    for (int row = 0; row < rows; row++) {
      int pair = row / 2;
      values[2 * row] = pair;
      values[2 * row + 1] = row % 2;
      targets[row] = (pair % 2 - 0.5f) * (100 + pair);
    }
    return Dataset.of(values, 2, targets);
  }

  private static Dataset weighted() {
    double[] weights = IntStream.range(0, ROWS).mapToDouble(row -> row % 4 * 0.7).toArray();
    return table(y -> y).withWeights(SampleForest.floats(weights));
  }

  private static Loss logCosh() {
    return Loss.custom(
        "log-cosh",
        (margins, targets, gradients, hessians) -> {
          gradients[0] = StrictMath.tanh(margins[0] - targets[0]);
          hessians[0] = 1;
        });
  }
}
