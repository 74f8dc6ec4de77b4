package dev.cordwood.trainer.metric;

/// How the precision, recall or F1 of several classes, or of several labels, become one value.
public enum Average {
  /// The plain mean of the classes' values. A class that is neither met nor predicted is left out.
  MACRO,
  /// The mean of the classes' values, each weighted by the rows that are of it.
  WEIGHTED,
  /// The value of all classes' counts, added up.
  MICRO
}
