package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.Precision;

/// Turns a row's margins into its predictions. The names are stored in `.cord` files.
public enum Link {
  IDENTITY,
  /// `1 / (1 + exp(-x))` for each output.
  SIGMOID,
  SOFTMAX,
  EXP,
  /// `log(1 + exp(x))`.
  SOFTPLUS,
  /// `x * |x|`.
  SIGNED_SQUARE,
  /// 1 above zero, else 0.
  STEP,
  /// One prediction: the index of the first largest margin.
  ARGMAX,
  /// The margins in ascending order, so that quantiles do not cross.
  SORT,
  /// Each output after the first is the one before, plus a gap that is always positive.
  CUMULATIVE_SOFTPLUS;

  /// The least gap of [#CUMULATIVE_SOFTPLUS].
  public static final float MIN_GAP = 1e-6f;

  /// Keeps `exp` finite in float32.
  private static final float MAX_FLOAT_EXPONENT = 88.7f;

  public int width(int outputCount) {
    return this == ARGMAX ? 1 : outputCount;
  }

  /// Works in place, rounding each step as a library of the given precision does.
  public void apply(double[] values, Precision precision) {
    switch (this) {
      case IDENTITY -> {}
      case SOFTMAX -> softmax(values, precision);
      case ARGMAX -> values[0] = argmax(values);
      case SORT -> insertionSort(values);
      case CUMULATIVE_SOFTPLUS -> {
        for (int i = 1; i < values.length; i++) {
          double gap = precision.round(MIN_GAP + softplus(values[i], precision));
          values[i] = precision.round(values[i - 1] + gap);
        }
      }
      case SIGMOID, EXP, SOFTPLUS, SIGNED_SQUARE, STEP -> {
        for (int i = 0; i < values.length; i++) {
          values[i] = precision.round(applyToOne(values[i], precision));
        }
      }
    }
  }

  public static int argmax(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      best = values[i] > values[best] ? i : best;
    }
    return best;
  }

  private double applyToOne(double x, Precision precision) {
    return switch (this) {
      case SIGMOID ->
          precision == Precision.FLOAT32
              ? 1 / ((float) Math.exp(Math.min(-x, MAX_FLOAT_EXPONENT)) + 1)
              : 1 / (1 + Math.exp(-x));
      case EXP -> Math.exp(x);
      case SOFTPLUS -> softplus(x, precision);
      case SIGNED_SQUARE -> x * Math.abs(x);
      case STEP -> x > 0 ? 1 : 0;
      default -> throw new AssertionError(this);
    };
  }

  private static double softplus(double x, Precision precision) {
    double tail = precision.round(Math.log1p(precision.round(Math.exp(-Math.abs(x)))));
    return precision.round(Math.max(x, 0) + tail);
  }

  private static void softmax(double[] values, Precision precision) {
    double largest = values[argmax(values)];
    double total = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = precision.round(Math.exp(precision.round(values[i] - largest)));
      total += values[i];
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = precision.round(values[i] / precision.round(total));
    }
  }

  /// The values are few and nearly in order, and the library sort may allocate.
  private static void insertionSort(double[] values) {
    for (int i = 1; i < values.length; i++) {
      double value = values[i];
      int at = i;
      for (; at > 0 && values[at - 1] > value; at--) {
        values[at] = values[at - 1];
      }
      values[at] = value;
    }
  }
}
