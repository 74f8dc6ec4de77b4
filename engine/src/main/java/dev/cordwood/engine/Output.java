package dev.cordwood.engine;

/// What a [Scorer] writes for each row. Later releases may add outputs.
public enum Output {
  /// What the source library's `predict` gives: the margins after the objective's link function.
  PREDICTION,
  /// The raw sums, one for each of the forest's outputs.
  MARGIN,
  /// The class, counted from 0; see [Forest#classNames]. A multi-label model gives 0 or 1 for each
  /// label.
  LABEL,
  /// For each tree, the leaf that the row reaches, numbered as the source library numbers it.
  LEAF,
  /// For each of the forest's outputs, each feature's exact TreeSHAP value and then the bias. They
  /// add up to the margin. As in CatBoost, a class that training never saw is left out.
  SHAP,
  /// The prediction, and then the lower and upper end of its interval. The model must have been
  /// trained with one; see [Forest#intervalCoverage].
  INTERVAL,
  /// For each output of [#SHAP], a row-major matrix of SHAP interaction values, as XGBoost's
  /// `pred_interactions` gives. It has a row and a column for each feature, and a last one for the
  /// bias. It is symmetric, and each of its rows adds up to the feature's SHAP value. A model that
  /// would give more than 16,777,216 values a row is refused.
  SHAP_INTERACTIONS
}
