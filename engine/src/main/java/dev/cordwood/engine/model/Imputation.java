package dev.cordwood.engine.model;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/// What a Spark ML imputer does to one feature. The trees already do that for a column of doubles.
/// But Spark casts the fill to the column's type, which only the Spark connector sees, so the rule
/// is kept among the model's attributes.
///
/// @param marker a number that is replaced as a missing value is, or NaN
public record Imputation(double marker, double fill) {
  private static final String ATTRIBUTE = "spark_imputer_";

  public static Map<String, String> toAttributes(Map<Integer, Imputation> byFeature) {
    Map<String, String> attributes = new HashMap<>();
    byFeature.forEach(
        (feature, rule) -> attributes.put(ATTRIBUTE + feature, rule.marker + " " + rule.fill));
    return attributes;
  }

  static Optional<Imputation> of(Metadata metadata, int feature) {
    return Optional.ofNullable(metadata.attributes().get(ATTRIBUTE + feature))
        .map(text -> text.split(" ", -1))
        .map(parts -> new Imputation(Double.parseDouble(parts[0]), Double.parseDouble(parts[1])));
  }
}
