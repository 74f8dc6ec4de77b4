package dev.cordwood.data;

import java.util.List;

/// How much each feature moves a forest's margins on some rows. See [TableExplainer#shapSummary()].
///
/// @param rowCount the rows that were explained
/// @param outputNames what each margin is of
/// @param features all of them, the most important first
public record ShapSummary(int rowCount, List<String> outputNames, List<Feature> features) {
  /// One feature's SHAP values.
  ///
  /// @param name the feature's name
  /// @param meanAbsolute the mean size of its SHAP values, for each output
  /// @param dots one for each row, for the first 20 features of a summary of one output
  public record Feature(String name, List<Double> meanAbsolute, List<Dot> dots) {
    /// The sum over the outputs.
    public double importance() {
      return meanAbsolute.stream().mapToDouble(Double::doubleValue).sum();
    }
  }

  /// One feature in one row.
  ///
  /// @param value the feature's value; NaN if it is missing or a category
  /// @param shap its SHAP value
  public record Dot(double value, double shap) {}
}
