package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.ByteArrayOutputStream;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/// Random forests and the regression losses give the CPU's model file on every device.
@ParameterizedClass
@MethodSource("dev.cordwood.suite.BackEnds#devices")
class TrainingLossesTest {
  private static final int ROWS = 500;
  private static final int FEATURES = 5;

  private final Device device;

  TrainingLossesTest(Device device) {
    this.device = device;
  }

  @Test
  void randomForest() {
    assertSameModel(
        GbdtTrainer.randomForest().loss(Loss.softmax()).maxDepth(4), y -> Math.floor(y * 1.5));
    assertSameModel(GbdtTrainer.randomForest().minLeafRows(20).splitFeatureShare(0.6), y -> y);
  }

  @Test
  void gammaWithFeaturesDrawnForEachSplit() {
    assertSameModel(small(Loss.gamma()).splitFeatureShare(0.5), Math::exp);
  }

  @Test
  void absoluteAndSeveralQuantiles() {
    assertSameModel(small(Loss.absolute()), y -> y);
    assertSameModel(small(Loss.quantiles(0.1, 0.9)), y -> y);
  }

  private static GbdtTrainer.Builder small(Loss loss) {
    return GbdtTrainer.builder().loss(loss).maxLeaves(6);
  }

  /// `target` is given a number from 0 up to 2.
  private void assertSameModel(GbdtTrainer.Builder trainer, DoubleUnaryOperator target) {
    float[] rows = Bits.floats(new SplittableRandom(1).doubles(ROWS * FEATURES).toArray());
    float[] targets = new float[ROWS];
    for (int row = 0; row < ROWS; row++) {
      targets[row] = (float) target.applyAsDouble(rows[row * FEATURES] + rows[row * FEATURES + 1]);
    }
    Dataset data = Dataset.of(rows, FEATURES, targets);
    Accelerator watched = BackEnds.accelerator(device);
    Accelerator.Traffic before = watched.traffic();
    byte[] actual = fileOf(trainer.rounds(2).device(device), data);
    assertThat(watched.traffic().since(before).launches()).isGreaterThan(10);
    assertThat(actual).isEqualTo(fileOf(trainer.device(Device.CPU), data));
  }

  private static byte[] fileOf(GbdtTrainer.Builder trainer, Dataset data) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Forest forest = trainer.build().train(data)) {
      forest.save(bytes);
    }
    return bytes.toByteArray();
  }
}
