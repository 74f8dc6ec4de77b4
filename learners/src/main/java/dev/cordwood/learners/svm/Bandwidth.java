package dev.cordwood.learners.svm;

import dev.cordwood.kernels.dense.Dense;
import dev.cordwood.learners.fitting.Shuffle;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/// Finds a kernel's width from the distances between rows.
final class Bandwidth {
  private static final int SAMPLE_ROWS = 500;
  private static final double SMALLEST = 1e-6;

  private Bandwidth() {}

  /// The upper median of the distances within a sample of the rows. Where most pairs are equal
  /// rows, it is that of the other pairs.
  static double median(double[] rows, int width, RandomGenerator random) {
    int[] sample = IntStream.range(0, rows.length / width).toArray();
    int count = Math.min(sample.length, SAMPLE_ROWS);
    if (count == 1) {
      return 1;
    }
    Shuffle.toFront(sample, sample.length, count, random);
    double[] squares = new double[count * (count - 1) / 2];
    double[] difference = new double[width];
    for (int first = 0, pair = 0; first < count; first++) {
      for (int second = 0; second < first; second++) {
        for (int i = 0; i < width; i++) {
          difference[i] = rows[sample[first] * width + i] - rows[sample[second] * width + i];
        }
        squares[pair++] = Dense.dot(difference, 0, difference, 0, width);
      }
    }
    Arrays.sort(squares);
    if (squares[squares.length / 2] == 0 && squares[squares.length - 1] > 0) {
      squares = Arrays.stream(squares).filter(square -> square > 0).toArray();
    }
    return Math.max(SMALLEST, Math.sqrt(squares[squares.length / 2]));
  }
}
