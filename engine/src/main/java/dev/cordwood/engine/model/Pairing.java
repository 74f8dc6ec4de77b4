package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.Precision;

/// How one margin `s` becomes the two scores that ONNX Runtime gives for a classifier of two
/// classes. The link follows.
public enum Pairing {
  NONE,
  /// `1 - s` and `s`.
  COMPLEMENT,
  /// `-s` and `s`.
  NEGATION,
  /// `s` and 0.
  ZERO;

  /// Fills both values from the first.
  public void apply(double[] values, Precision precision) {
    double s = values[0];
    switch (this) {
      case NONE -> {}
      case COMPLEMENT, NEGATION -> {
        values[0] = precision.round(this == COMPLEMENT ? 1 - s : -s);
        values[1] = s;
      }
      case ZERO -> values[1] = 0;
    }
  }
}
