package dev.cordwood.trainer;

/// How a classifier's probabilities are fitted to rows that it did not learn from. The result is
/// part of the forest, so every scorer gives calibrated probabilities.
public enum Calibration {
  /// The probabilities are left as they were trained.
  NONE,
  /// Platt scaling: a slope and an intercept on the margin. With more than two classes it is
  /// temperature scaling with an intercept for each. It needs few rows, and is folded into the
  /// leaves, so the result is a plain forest.
  SIGMOID,
  /// Isotonic regression: any rising function, for each class against the rest. It needs a thousand
  /// rows or more, and is a step after the trees.
  ISOTONIC
}
