package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class WideTableTest {
  /// One thread sums this width by features, and two by rows. The root has more rows than one run
  /// of sums can count.
  @Test
  void bothWaysToSumGiveOneForest() {
    int rows = 70_000;
    int width = 64;
    SplittableRandom random = new SplittableRandom(1);
    float[] values = new float[rows * width];
    for (int i = 0; i < values.length; i++) {
      values[i] = i % width == 0 && i > 100 * width ? 0 : random.nextInt(40);
    }
    float[] targets = new float[rows];
    for (int row = 0; row < rows; row++) {
      targets[row] = values[row * width] + values[row * width + 5] * values[row * width + 63];
    }
    try (BinnedDataset data = BinnedDataset.of(Dataset.of(values, width, targets), 256)) {
      assertThat(Samples.bytes(GbdtTrainer.builder().rounds(2).threads(1).build().train(data)))
          .isEqualTo(Samples.bytes(GbdtTrainer.builder().rounds(2).threads(2).build().train(data)));
    }
  }
}
