package dev.cordwood.engine.model;

/// How a label follows from a row's outputs.
public enum DecisionRule {
  /// There are no labels: regression, ranking or a custom objective.
  REGRESSION,
  /// Each prediction is the probability of a yes; with a [Pairing], the margin is.
  BINARY,
  /// Each margin is the log-odds of a yes.
  BINARY_LOGIT,
  /// The label is the output with the largest margin.
  MULTICLASS
}
