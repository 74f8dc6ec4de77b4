package dev.cordwood.trainer.metric;

/// How a metric such as the F1 or AUC of several classes, or of several labels, become one value.
public enum Average {
  /// The plain mean of the classes' values. A class that is neither met nor predicted is left out,
  /// and so is one whose curve has no area.
  MACRO,
  /// The mean of the classes' values, each weighted by the rows that are of it.
  WEIGHTED,
  /// The value of all classes' counts, added up.
  MICRO
}
