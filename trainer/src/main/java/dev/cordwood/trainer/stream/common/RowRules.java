package dev.cordwood.trainer.stream.common;

import static dev.cordwood.trainer.support.RowChecks.MAX_CATEGORIES;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.RowChecks;
import java.util.stream.IntStream;

/// What a schema allows in a row to be learned, in a form that is quick to ask for each row.
public final class RowRules {
  public final Schema schema;
  public final boolean[] categorical;

  private final int namedClasses;

  public RowRules(Schema schema) {
    this.schema = schema;
    this.categorical = new boolean[schema.featureCount()];
    this.namedClasses = schema.classNames().size();
    for (int feature = 0; feature < categorical.length; feature++) {
      categorical[feature] = schema.isCategorical(feature);
      if (schema.categories(feature).size() > MAX_CATEGORIES) {
        throw new DataException(
            "feature %d has %d categories, and a streaming learner takes up to %d"
                .formatted(feature, schema.categories(feature).size(), MAX_CATEGORIES));
      }
    }
    if (namedClasses == 1 || namedClasses > RowChecks.MAX_CLASSES) {
      throw new DataException(
          "the schema must name 2 to %d classes or none, not %d"
              .formatted(RowChecks.MAX_CLASSES, namedClasses));
    }
  }

  public int width() {
    return categorical.length;
  }

  /// The number of classes before any row has come.
  public int firstClassCount() {
    return Math.max(2, namedClasses);
  }

  public void check(double[] row, double weight) {
    RowChecks.width(row, categorical.length);
    RowChecks.weight(weight);
    for (int feature = 0; feature < row.length; feature++) {
      double value = row[feature];
      if (categorical[feature]
          ? !isCode(value) && !Double.isNaN(value)
          : Math.abs(value) > Float.MAX_VALUE) {
        throw new DataException(
            "%s is %s, and must be missing or %s"
                .formatted(
                    RowChecks.nameOf(schema, feature),
                    Spellings.of(value),
                    categorical[feature]
                        ? "a category code from 0 to " + (MAX_CATEGORIES - 1)
                        : "a number within 3e38 of 0"));
      }
    }
  }

  public int classOf(double target) {
    return RowChecks.classOf(target, namedClasses);
  }

  /// A checked value, or else class.
  public double targetOf(double target, boolean isValue) {
    return isValue ? RowChecks.number("the target", target) : classOf(target);
  }

  /// For a question about classes to a regression.
  public static IllegalStateException noClasses() {
    return new IllegalStateException("the learner predicts values, not classes");
  }

  public static boolean isCode(double value) {
    return value >= 0 && value < MAX_CATEGORIES && value == (int) value;
  }

  /// `named`, once it is known to describe the same rows.
  public Schema requireFitting(Schema named) {
    if (named.featureCount() != width()
        || IntStream.range(0, width()).anyMatch(at -> named.isCategorical(at) != categorical[at])) {
      throw new DataException("the schema does not have the learner's features, each of its kind");
    }
    return named;
  }
}
