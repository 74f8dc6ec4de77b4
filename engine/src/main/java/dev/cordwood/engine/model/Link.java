package dev.cordwood.engine.model;

import dev.cordwood.kernels.DeviceLink;
import dev.cordwood.kernels.layout.Precision;

/// Turns a row's margins into its predictions.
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
  CUMULATIVE_SOFTPLUS,
  /// A mean as it is, then `exp(2x)`: the variance for a log standard deviation.
  MEAN_AND_VARIANCE,
  /// A softmax that margins within 1e-7 of zero take no part in.
  SOFTMAX_OF_NONZERO,
  /// The inverse of the normal distribution, by ONNX Runtime's approximation.
  PROBIT;

  /// The least gap of [#CUMULATIVE_SOFTPLUS].
  public static final float MIN_GAP = 1e-6f;

  public int width(int outputCount) {
    return this == ARGMAX ? 1 : outputCount;
  }

  /// Works in place, rounding each step as a library of the given precision does.
  public void apply(double[] values, Precision precision) {
    switch (this) {
      case IDENTITY -> {}
      case SOFTMAX, SOFTMAX_OF_NONZERO -> softmax(values, precision);
      case MEAN_AND_VARIANCE -> {
        for (int i = 1; i < values.length; i++) {
          values[i] = precision.round(Math.exp(2 * values[i]));
        }
      }
      case ARGMAX -> values[0] = argmax(values);
      case SORT -> insertionSort(values);
      case CUMULATIVE_SOFTPLUS -> {
        for (int i = 1; i < values.length; i++) {
          double gap = precision.round(MIN_GAP + softplus(values[i], precision));
          values[i] = precision.round(values[i - 1] + gap);
        }
      }
      case SIGMOID, EXP, SOFTPLUS, SIGNED_SQUARE, STEP, PROBIT -> {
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
              ? 1 / ((float) Math.exp(Math.min(-x, DeviceLink.MAX_FLOAT_EXPONENT)) + 1)
              : 1 / (1 + Math.exp(-x));
      case EXP -> Math.exp(x);
      case SOFTPLUS -> softplus(x, precision);
      case SIGNED_SQUARE -> x * Math.abs(x);
      case PROBIT -> probit((float) x);
      case STEP -> x > 0 ? 1 : 0;
      default -> throw new AssertionError(this);
    };
  }

  private static double softplus(double x, Precision precision) {
    double tail = precision.round(Math.log1p(precision.round(Math.exp(-Math.abs(x)))));
    return precision.round(Math.max(x, 0) + tail);
  }

  /// Winitzki's formula for the inverse error function, in float32.
  private static float probit(float p) {
    float x = 2 * p - 1;
    float log = (float) Math.log((1 - x) * (1 + x));
    float middle = 2 / (3.14159f * 0.147f) + log / 2;
    float root = (float) Math.sqrt(middle * middle - 1 / 0.147f * log);
    return Math.copySign((float) Math.sqrt(root - middle), x) * (float) Math.sqrt(2);
  }

  private void softmax(double[] values, Precision precision) {
    double largest = values[argmax(values)];
    double total = 0;
    for (int i = 0; i < values.length; i++) {
      if (this == SOFTMAX_OF_NONZERO && Math.abs(values[i]) <= 1e-7f) {
        values[i] = precision.round(values[i] * Math.exp(-largest));
      } else {
        values[i] = precision.round(Math.exp(precision.round(values[i] - largest)));
        total += values[i];
      }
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
