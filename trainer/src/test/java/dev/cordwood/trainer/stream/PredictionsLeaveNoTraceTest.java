package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/// A Hoeffding tree reuses its last prediction when it learns, which must never show.
class PredictionsLeaveNoTraceTest {
  @Test
  void aTreeLearnsTheSameWhateverItWasAskedBefore() {
    HoeffdingTree.Builder settings =
        HoeffdingTree.builder(Schema.of(3)).gracePeriod(20).tieThreshold(0.3);
    HoeffdingTree asked = settings.build();
    HoeffdingTree unasked = settings.build();
    Random random = new Random(1);
    double[] row = new double[3];
    for (int i = 0; i < 3000; i++) {
      // The last row, this row or none is predicted, all in one array, and some rows come again.
      if (random.nextBoolean()) {
        asked.probabilities(row);
      }
      if (random.nextBoolean()) {
        Arrays.setAll(row, unused -> random.nextGaussian());
      }
      if (random.nextBoolean()) {
        asked.probabilities(row);
      }
      int label = row[0] + row[1] + random.nextGaussian() > 0 ? 1 : i > 2000 ? 2 : 0;
      asked.learn(row, label);
      unasked.learn(row, label);
    }
    assertThat(asked.shapes().getFirst().leafCount()).isGreaterThan(3);
    assertThat(asked.toBytes()).isEqualTo(unasked.toBytes());
  }
}
