package dev.cordwood.peers;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/// Rows for a binary classifier: columns of several distributions, 2% of cells missing, and a noisy
/// label that depends on every column and on pairs of them.
public final class SyntheticRows {
  private static final double MISSING_SHARE = 0.02;

  private static final double CATEGORY_EFFECT = 0.25;
  private static final double ZIPF_EXPONENT = 0.7;

  public final int width;
  public final float[] values;
  public final float[] labels;

  /// What each label is the sign of.
  private final double[] merits;

  private final SplittableRandom random;

  public SyntheticRows(int rowCount, int width, long seed) {
    this(rowCount, width, seed, MISSING_SHARE);
  }

  private SyntheticRows(int rowCount, int width, long seed, double missingShare) {
    this.width = width;
    this.values = new float[rowCount * width];
    this.labels = new float[rowCount];
    this.merits = new double[rowCount];
    this.random = new SplittableRandom(seed);
    double[] latent = new double[width];
    for (int row = 0; row < rowCount; row++) {
      Arrays.setAll(latent, i -> random.nextGaussian());
      double signal = 0;
      for (int column = 0; column < width; column++) {
        double partner = latent[(7 * column + 3) % width];
        signal += Math.sin((1 + column % 3) * latent[column]) + 0.5 * latent[column] * partner;
        boolean missing = random.nextDouble() < missingShare;
        values[row * width + column] =
            missing ? Float.NaN : (float) observe(column, latent[column]);
      }
      merits[row] = signal / Math.sqrt(width) + 0.4 * random.nextGaussian();
      labels[row] = merits[row] > 0 ? 1 : 0;
    }
  }

  /// As the constructor's rows of that seed, but with no value missing.
  public static SyntheticRows complete(int rowCount, int width, long seed) {
    return new SyntheticRows(rowCount, width, seed, 0);
  }

  /// Turns the last columns into codes, with so many categories in each. A few are common and most
  /// are rare, and each has an effect of its own on the label.
  public void makeCategories(int... counts) {
    if (counts.length > width) {
      throw new IllegalArgumentException(
          counts.length + " categorical features do not fit in " + width);
    }
    for (int i = 0; i < counts.length; i++) {
      int column = width - counts.length + i;
      // The effects are the same for every seed, as they are what a model learns.
      SplittableRandom fixed = new SplittableRandom(column);
      double[] effects = new double[counts[i]];
      Arrays.setAll(effects, code -> CATEGORY_EFFECT * fixed.nextGaussian());
      double[] cumulative = new double[counts[i]];
      Arrays.setAll(cumulative, code -> Math.pow(code + 1, -ZIPF_EXPONENT));
      for (int code = 1; code < counts[i]; code++) {
        cumulative[code] += cumulative[code - 1];
      }
      for (int row = 0; row < labels.length; row++) {
        int found = Arrays.binarySearch(cumulative, random.nextDouble(cumulative[counts[i] - 1]));
        int code = found < 0 ? -found - 1 : found;
        values[row * width + column] = (float) code;
        merits[row] += effects[code];
        labels[row] = merits[row] > 0 ? 1 : 0;
      }
    }
  }

  /// Turns the labels into grades of relevance, from 0 to 4.
  public void makeGrades() {
    for (int row = 0; row < labels.length; row++) {
      labels[row] = (float) Math.clamp(Math.rint(merits[row] + 1.5), 0, 4);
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
