package dev.cordwood.kernels.train.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.train.PortableMath;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BlockLogisticTest {
  private static final int ROWS = 1500;
  private static final float[] EDGES = {
    0, -0f, Float.MIN_VALUE, 100, -100, 700, -700, 701, -701, Float.NEGATIVE_INFINITY, Float.NaN
  };

  /// It is repeated so that compiled code is checked too.
  @Test
  void itGivesTheBitsOfTheFormula() {
    Random random = new Random(1);

    BlockLogistic logistic = new BlockLogistic();
    float[] margins = new float[ROWS];
    float[] targets = new float[ROWS];
    for (int repeat = 0; repeat < 1000; repeat++) {
      int from = random.nextInt(ROWS);
      int to = random.nextInt(from, ROWS + 1);
      float[] expected = new float[2 * ROWS];
      for (int row = from; row < to; row++) {
        margins[row] =
            random.nextInt(10) == 0
                ? EDGES[random.nextInt(EDGES.length)]
                : random.nextFloat(-20, 20);
        targets[row] = random.nextInt(3) / 2f;
        double odds = PortableMath.exp(-margins[row]);
        double yes = 1 / (1 + odds);
        expected[2 * row] = (float) (yes - targets[row]);
        expected[2 * row + 1] = (float) (yes * (odds * yes));
      }
      float[] found = new float[2 * ROWS];
      logistic.derive(margins, targets, from, to, found);
      assertThat(found).isEqualTo(expected);
    }
  }
}
