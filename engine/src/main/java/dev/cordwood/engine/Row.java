package dev.cordwood.engine;

import dev.cordwood.engine.model.CategoryLabels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// One row that is filled by feature name, for a service that gets its input as fields. It can be
/// reused, by one thread at a time. A feature that is not set is missing.
///
/// ```java
/// Row row = forest.newRow();
/// float score = scorer.predictOne(row.clear().set("age", 38).set("job", "Sales"));
/// ```
///
/// In a model without names, the features are called `f0`, `f1` and so on.
public final class Row {
  final Forest forest;
  final double[] values;

  Row(Forest forest) {
    this.forest = forest;
    this.values = new double[forest.featureCount()];
    Arrays.fill(values, Double.NaN);
  }

  /// Makes every feature missing.
  public Row clear() {
    Arrays.fill(values, Double.NaN);
    return this;
  }

  /// Sets a numeric feature; NaN is missing. For a feature that takes labels, the number is a
  /// label, such as 70 for `"70"`, and never a code.
  ///
  /// @throws IllegalArgumentException if the model has no such feature
  public Row set(String name, double value) {
    int feature = forest.featureIndex(name);
    values[feature] =
        !Double.isNaN(value) && forest.takesLabels(feature)
            ? forest.categoryCode(feature, CategoryLabels.spell(value))
            : value;
    return this;
  }

  /// Sets a categorical feature by its label; null is missing.
  ///
  /// @throws IllegalArgumentException if the model has no such feature, or no labels for it
  public Row set(String name, @Nullable String label) {
    int feature = forest.featureIndex(name);
    values[feature] = label == null ? Double.NaN : forest.categoryCode(feature, label);
    return this;
  }
}
