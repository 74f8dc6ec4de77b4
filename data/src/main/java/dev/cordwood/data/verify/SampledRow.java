package dev.cordwood.data.verify;

import java.util.List;
import java.util.Map;

/// A row of the table that is kept for the report, or to test causes on. Rows are equal only to
/// themselves.
final class SampledRow {
  /// From 1.
  final long number;

  final List<String> kept;
  final double[] features;

  /// The cell of each feature that takes labels, as it was written.
  final Map<Integer, String> labels;

  final double[] offsets;
  final double[] expected;

  /// The model's results, one for each expected value.
  final double[] actual;

  SampledRow(
      long number,
      List<String> kept,
      double[] features,
      Map<Integer, String> labels,
      double[] offsets,
      double[] expected,
      double[] actual) {
    this.number = number;
    this.kept = kept;
    this.features = features;
    this.labels = labels;
    this.offsets = offsets;
    this.expected = expected;
    this.actual = actual;
  }
}
