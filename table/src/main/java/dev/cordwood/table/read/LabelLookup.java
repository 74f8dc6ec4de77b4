package dev.cordwood.table.read;

/// A model's own rule for the labels of one column; see [ColumnRead#label]. Its methods are called
/// from several threads.
public interface LabelLookup {
  /// The value of a label that the model knows, or NaN.
  double find(String label);

  /// The value of any other label. By default it is missing.
  default double otherwise(String label) {
    return Double.NaN;
  }

  /// The value of any other label that marks a missing value in the table, such as `NA`.
  default double ifMissing(String marker) {
    return otherwise(marker);
  }

  /// Whether such a label is certain to be new, and so worth a warning.
  default boolean isUnseen(String label) {
    return true;
  }
}
