package dev.cordwood.peers;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/// Sparse rows like a bag of words, for a binary classifier. Words follow Zipf's law, their values
/// are like tf-idf weights, and a fifth of them bear on the label.
public final class SyntheticWords {
  private static final int WORDS_PER_ROW = 16;

  public final int width;
  public final int[] rowStarts;
  public final int[] columns;
  public final float[] values;
  public final float[] labels;

  public SyntheticWords(int rowCount, int width, long seed) {
    this.width = width;
    this.rowStarts = IntStream.rangeClosed(0, rowCount).map(row -> row * WORDS_PER_ROW).toArray();
    this.columns = new int[rowCount * WORDS_PER_ROW];
    this.values = new float[columns.length];
    this.labels = new float[rowCount];
    // The effects are the same for every seed, as they are what a model learns.
    SplittableRandom fixed = new SplittableRandom(width);
    double[] effects = new double[width];
    Arrays.setAll(effects, word -> fixed.nextInt(5) == 0 ? 3 * fixed.nextGaussian() : 0);
    SplittableRandom random = new SplittableRandom(seed);
    for (int row = 0; row < rowCount; row++) {
      int[] words =
          IntStream.generate(() -> (int) Math.pow(width, random.nextDouble()))
              .distinct()
              .limit(WORDS_PER_ROW)
              .sorted()
              .toArray();
      double merit = 0.5 * random.nextGaussian();
      for (int i = 0, at = rowStarts[row]; i < words.length; i++, at++) {
        columns[at] = words[i];
        values[at] = random.nextInt(1, 1000) / 1000f;
        merit += effects[words[i]] * values[at];
      }
      labels[row] = merit > 0 ? 1 : 0;
    }
  }
}
