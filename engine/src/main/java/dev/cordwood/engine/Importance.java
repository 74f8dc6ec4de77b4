package dev.cordwood.engine;

/// How [Forest#importance] weighs a feature. Each is a total over the splits on that feature.
public enum Importance {
  /// The reduction of the training loss.
  GAIN,
  /// The training weight that reached the splits: hessians for XGBoost, rows for LightGBM.
  COVER,
  /// The number of splits.
  COUNT
}
