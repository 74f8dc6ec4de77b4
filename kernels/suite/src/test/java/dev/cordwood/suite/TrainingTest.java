package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/// One seed must give one model file, on every back end and on one CPU thread.
@ParameterizedClass
@MethodSource("dev.cordwood.suite.BackEnds#all")
class TrainingTest {
  private static final int ROWS = 3000;
  private static final int FEATURES = 7;

  private final Device device;
  @TempDir private Path folder;

  TrainingTest(Device device) {
    this.device = device;
  }

  @BeforeEach
  void requireBackEnd() {
    BackEnds.require(device);
  }

  @Test
  void logistic() throws IOException {
    assertSameModel(trainer().loss(Loss.logistic()), data(ROWS, y -> y > 0 ? 1 : 0));
  }

  @Test
  void withGoss() throws IOException {
    Dataset data = data(ROWS, y -> y > 0 ? 1 : 0);
    Path plain = train(trainer().loss(Loss.logistic()), Device.CPU, data, "plain");
    Path sampled = assertSameModel(trainer().loss(Loss.logistic()).goss(0.2, 0.1), data);
    assertThat(margins(sampled)).isNotEqualTo(margins(plain));
  }

  @Test
  void softmaxWithGossWeightsAndValidation() throws IOException {
    float[] weights = Bits.floats(new SplittableRandom(5).doubles(ROWS, 0, 2).toArray());
    assertSameModel(
        trainer().loss(Loss.softmax()).goss(0.3, 0.2).validationShare(0.2),
        data(ROWS, y -> Math.clamp(Math.rint(y + 1), 0, 2)).withWeights(weights));
  }

  @Test
  void erasWithRowAndFeatureSampling() throws IOException {
    assertSameModel(
        trainer().rowShare(0.7).featureShare(0.6).depthWise(true),
        data(ROWS, y -> y).withEras(IntStream.range(0, ROWS).map(row -> row % 5).toArray()));
  }

  @Test
  void treesOfManyLeaves() throws IOException {
    assertSameModel(trainer().rounds(2).maxLeaves(200).minLeafRows(1), data(ROWS, y -> y));
  }

  @Test
  void lossesThatNeedTheHost() throws IOException {
    Loss logCosh =
        Loss.custom(
            "log-cosh",
            (margins, targets, gradients, hessians) -> {
              gradients[0] = StrictMath.tanh(margins[0] - targets[0]);
              hessians[0] = 1;
            });
    assertSameModel(trainer().loss(logCosh).goss(0.2, 0.2), data(ROWS, y -> y));
    assertSameModel(trainer().loss(Loss.quantile(0.8)), data(ROWS, y -> y));
  }

  @Test
  void offsetsAndBoundedSteps() throws IOException {
    float[] offsets = Bits.floats(new SplittableRandom(5).doubles(ROWS, -3, 3).toArray());
    assertSameModel(
        trainer().loss(Loss.poisson()).learningRate(1).validationShare(0.2),
        data(ROWS, y -> y > 3 ? 1000 : 0).withOffsets(offsets));
  }

  /// These reach a device value by value, and are stored there as dense rows.
  @Test
  void sparseRowsOfFewFeatures() throws IOException {
    SplittableRandom random = new SplittableRandom(5);
    int[] columns = random.ints(ROWS, 0, FEATURES).toArray();
    float[] values = Bits.floats(random.doubles(ROWS, -2, 2).toArray());
    double[] targets =
        IntStream.range(0, ROWS).mapToDouble(row -> columns[row] * values[row]).toArray();
    int[] starts = IntStream.rangeClosed(0, ROWS).toArray();
    assertSameModel(
        trainer().rounds(3),
        Dataset.sparse(starts, columns, values, FEATURES, Bits.floats(targets)));
  }

  @Test
  void aGradientThatOverflowsIsReported() {
    float[] weights = new float[ROWS];
    Arrays.fill(weights, 1e38f);
    GbdtTrainer trainer = trainer().device(device).build();
    assertThatThrownBy(() -> trainer.train(data(ROWS, y -> 100 * y).withWeights(weights)))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("overflowed in round 1");
  }

  static GbdtTrainer.Builder trainer() {
    return GbdtTrainer.builder().rounds(8).maxLeaves(12).learningRate(0.4).seed(7).threads(2);
  }

  private Path assertSameModel(GbdtTrainer.Builder trainer, Dataset data) throws IOException {
    Path actual = train(trainer, device, data, "actual");
    Path expected = train(trainer.threads(1), Device.CPU, data, "expected");
    assertThat(Files.mismatch(actual, expected)).isEqualTo(-1);
    return actual;
  }

  private Path train(GbdtTrainer.Builder trainer, Device where, Dataset data, String name) {
    Accelerator watched = where == Device.CPU ? null : BackEnds.accelerator(where);
    Accelerator.Traffic before = watched == null ? null : watched.traffic();
    Path file = folder.resolve(name + ".cord");
    try (Forest forest = trainer.device(where).build().train(data)) {
      forest.save(file);
    }
    if (watched != null) {
      assertThat(watched.traffic().since(before).launches()).isGreaterThan(20);
    }
    return file;
  }

  private static double[] margins(Path model) {
    try (Forest forest = Forest.load(model);
        Scorer scorer = Scorer.builder(forest).build()) {
      return Bits.score(scorer, new double[FEATURES], 1);
    }
  }

  /// Numbers with missing values, two columns of few values, and a category.
  static Dataset data(int rows, DoubleUnaryOperator toTarget) {
    SplittableRandom random = new SplittableRandom(1);
    float[] values = new float[rows * FEATURES];
    float[] targets = new float[rows];
    for (int row = 0; row < rows; row++) {
      double[] x = random.doubles(FEATURES, -2, 2).toArray();
      x[4] = Math.rint(x[4]);
      x[5] = Math.signum(x[5]);
      x[6] = random.nextInt(20);
      double y =
          x[0] * x[1] + Math.sin(2 * x[2]) + x[4] / 2 + x[6] % 3 - 1 + random.nextGaussian() / 4;
      x[row % 4] = random.nextInt(10) == 0 ? Double.NaN : x[row % 4];
      System.arraycopy(Bits.floats(x), 0, values, row * FEATURES, FEATURES);
      targets[row] = (float) toTarget.applyAsDouble(y);
    }
    return Dataset.of(values, FEATURES, targets)
        .withSchema(Schema.of(FEATURES).withCategories(6, List.of()));
  }
}
