package dev.cordwood.kernels;

import java.util.Optional;

/// Receives the sums of one row at a time.
@FunctionalInterface
public interface MarginSink {
  /// `margins` has one entry for each output; with SHAP values it may be longer than they are. The
  /// sink may overwrite it and must not keep it.
  void margins(int row, double[] margins);

  /// Whether [#baseMargin] differs from row to row. SHAP values leave that to the sink.
  default boolean hasOffsets() {
    return false;
  }

  /// Where a row's sum starts, given the forest's own base margin. Adding the difference later
  /// would round otherwise than the source library does.
  default double baseMargin(int row, int output, double own) {
    return own;
  }

  /// What this sink does with margins, if a device may do that instead for any of the rows.
  default Optional<Linked> linked() {
    return Optional.empty();
  }

  /// Results are stored row by row.
  record Linked(DeviceLink link, DenseCells results) {}
}
