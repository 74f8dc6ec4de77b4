package dev.cordwood.engine;

/// What a forest predicts. Later releases may add tasks.
public enum Task {
  /// Numbers without classes: regression, ranking, survival, or a custom objective.
  REGRESSION,
  /// One of two or more classes, as [Forest#classCount] says.
  CLASSIFICATION,
  /// A yes or no for each of several outputs.
  MULTILABEL
}
