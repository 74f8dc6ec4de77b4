package dev.cordwood.peers;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/// Rows for a binary classifier: columns of several distributions, 2% of cells missing, and a noisy
/// label that depends on every column and on pairs of them.
public final class SyntheticRows {
  private static final double MISSING_SHARE = 0.02;

  /// A prime, so that multiplying by it permutes the codes.
  private static final int SCRAMBLE = 7919;

  public final int width;
  public final float[] values;
  public final float[] labels;

  public SyntheticRows(int rowCount, int width, long seed) {
    this.width = width;
    this.values = new float[rowCount * width];
    this.labels = new float[rowCount];
    SplittableRandom random = new SplittableRandom(seed);
    double[] latent = new double[width];
    for (int row = 0; row < rowCount; row++) {
      Arrays.setAll(latent, i -> random.nextGaussian());
      double signal = 0;
      for (int column = 0; column < width; column++) {
        double partner = latent[(7 * column + 3) % width];
        signal += Math.sin((1 + column % 3) * latent[column]) + 0.5 * latent[column] * partner;
        boolean missing = random.nextDouble() < MISSING_SHARE;
        values[row * width + column] =
            missing ? Float.NaN : (float) observe(column, latent[column]);
      }
      labels[row] = signal / Math.sqrt(width) + 0.4 * random.nextGaussian() > 0 ? 1 : 0;
    }
  }

  /// Turns the first columns into codes, each for one stretch of the column's values, in no order.
  public void makeCategories(int columns, int count) {
    for (int at = 0; at < values.length; at++) {
      int column = at % width;
      if (column < columns && !Float.isNaN(values[at])) {
        int stretch = 0;
        while (stretch < count - 1 && values[at] > observe(column, 5.0 * stretch / count - 2.5)) {
          stretch++;
        }
        values[at] = (float) (stretch * SCRAMBLE % count);
      }
    }
  }

  /// Divides each label's rows further, by their first columns.
  public void makeClasses(int count) {
    for (int row = 0; row < labels.length; row++) {
      int part = (int) Math.abs(2 * (values[row * width] + values[row * width + 1])) % (count / 2);
      labels[row] += (float) (2 * part);
    }
  }

  public double[] doubles() {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  private static double observe(int column, double latent) {
    return switch (column % 7) {
      case 0, 1 -> latent;
      case 2 -> 1000 * Math.exp(latent);
      case 3 -> 1 / (1 + Math.exp(-1.7 * latent));
      case 4 -> Math.rint(40 + 12 * latent);
      case 5 -> latent * latent * latent;
      default -> Math.rint(100 * Math.exp(latent / 2)) / 100;
    };
  }
}
