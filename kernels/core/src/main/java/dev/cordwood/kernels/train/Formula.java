package dev.cordwood.kernels.train;

import java.io.Serializable;

/// A loss whose derivatives each row has on its own, so that a device can compute them too. They
/// are computed in float64, and `gradients.c` repeats them in exactly the same order of operations.
public sealed interface Formula extends Gradients, Serializable {
  /// The formulas that devices know.
  enum Kind {
    SQUARED,
    PSEUDO_HUBER,
    QUANTILE,
    POISSON,
    TWEEDIE,
    LOGISTIC,
    BINARY_FOCAL,
    SOFTMAX,
    SOFTMAX_FOCAL
  }

  /// Each output has a target of its own.
  non-sealed interface Separable extends Formula {
    /// Writes the gradient at `pairs[at]`, and the hessian next.
    void derive(double margin, double target, float[] pairs, int at);
  }

  /// The outputs share one target, which is a class.
  non-sealed interface Joint extends Formula {
    /// Writes the pair of each output at `pairs[output][at]`, and overwrites the `margins`.
    void derive(double[] margins, int label, float[][] pairs, int at);
  }

  Kind kind();

  /// Its one setting, if it has any.
  default double parameter() {
    return 0;
  }

  /// The focal loss's weight for each class.
  default double[] alphas() {
    return new double[0];
  }
}
