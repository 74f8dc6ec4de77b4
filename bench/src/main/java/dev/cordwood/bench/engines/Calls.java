package dev.cordwood.bench.engines;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/// Calls of one size, whose inputs of type `T` are made beforehand and used in a cycle.
public final class Calls<T> {
  /// Enough distinct rows that neither the branch predictor nor the nearest cache can learn them.
  private static final int CYCLE_ROWS = 4096;

  private final List<T> inputs = new ArrayList<>();
  private final Function<T, float[]> score;
  private int next;

  /// `convert` turns one call's row-major values into the engine's input.
  public Calls(
      float[] rows, int width, int size, Function<float[], T> convert, Function<T, float[]> score) {
    this.score = score;
    int rowCount = rows.length / width;
    int callCount = Math.max(Math.ceilDiv(CYCLE_ROWS, size), Math.min(2, rowCount / size));
    for (int call = 0; call < callCount; call++) {
      float[] values = new float[size * width];
      for (int row = 0; row < size; row++) {
        System.arraycopy(rows, (call * size + row) % rowCount * width, values, row * width, width);
      }
      inputs.add(convert.apply(values));
    }
  }

  public static Calls<float[]> ofFloats(
      float[] rows, int width, int size, UnaryOperator<float[]> score) {
    return new Calls<>(rows, width, size, values -> values, score);
  }

  static Calls<double[]> ofDoubles(
      float[] rows, int width, int size, Function<double[], float[]> score) {
    return new Calls<>(rows, width, size, Calls::widen, score);
  }

  /// Makes the next call. The one after it may overwrite the results.
  public float[] next() {
    T input = inputs.get(next);
    next = next + 1 == inputs.size() ? 0 : next + 1;
    return score.apply(input);
  }

  /// Starts again from the first row.
  public void rewind() {
    next = 0;
  }

  private static double[] widen(float[] values) {
    double[] wide = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      wide[i] = values[i];
    }
    return wide;
  }
}
