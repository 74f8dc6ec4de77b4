package dev.cordwood.data;

import java.util.List;

/// What a forest predicts on average when one feature is set to some value in every row. See
/// [TableExplainer#partialDependence].
///
/// @param feature the feature's name
/// @param kind what its values are
/// @param resultNames what is predicted: a value, or the probability of a class
/// @param points numbers and dates ascending, categories from the most frequent down, and last the
///   missing value if a row has it
public record PartialDependence(
    String feature, Kind kind, List<String> resultNames, List<Point> points) {
  /// Later releases may add kinds.
  public enum Kind {
    /// Plain numbers.
    NUMBER,
    /// Seconds since 1970-01-01 UTC.
    DATE,
    /// The codes of categories.
    CATEGORY
  }

  /// The mean predictions at one value.
  ///
  /// @param value as the forest takes it; NaN is missing
  /// @param label as people write it
  /// @param means one for each of the [PartialDependence#resultNames]
  public record Point(double value, String label, List<Double> means) {}
}
