package dev.cordwood.kernels;

/// Receives the sums of one row at a time.
@FunctionalInterface
public interface MarginSink {
  /// `margins` has one entry for each output; with SHAP values it may be longer than they are. The
  /// sink may overwrite it and must not keep it.
  void margins(int row, double[] margins);
}
