package dev.cordwood.trainer.support;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/// Seeded rows to test a device with: numbers with missing values, a column of few values, and a
/// category.
public final class SampleTable {
  public static final int MIN_FEATURES = 5;

  private static final int FEW_VALUES = 3;
  private static final int CATEGORY = 4;

  private SampleTable() {}

  /// `toTarget` is given a noisy function of the row, mostly from -3 to 3.
  public static Dataset of(int rows, int features, DoubleUnaryOperator toTarget) {
    SplittableRandom random = new SplittableRandom(1);
    float[] values = new float[rows * features];
    float[] targets = new float[rows];
    for (int row = 0; row < rows; row++) {
      double[] x = random.doubles(features, -2, 2).toArray();
      x[FEW_VALUES] = Math.rint(x[FEW_VALUES]);
      x[CATEGORY] = random.nextInt(9);
      double signal = x[0] * x[1] + x[2] / 2 + x[FEW_VALUES] / 2 + x[CATEGORY] % 3 - 1;
      targets[row] = (float) toTarget.applyAsDouble(signal + random.nextDouble(-1, 1));
      for (int feature = 0; feature < features; feature++) {
        values[row * features + feature] = random.nextInt(30) == 0 ? Float.NaN : (float) x[feature];
      }
    }
    return Dataset.of(values, features, targets)
        .withSchema(Schema.of(features).withCategories(CATEGORY, List.of()));
  }
}
