package dev.cordwood.kernels.layout;

/// The width in which a source library compares inputs or adds leaves.
public enum Precision {
  FLOAT32,
  FLOAT64;

  /// The nearest value of this width.
  public double round(double value) {
    return this == FLOAT32 ? (float) value : value;
  }
}
