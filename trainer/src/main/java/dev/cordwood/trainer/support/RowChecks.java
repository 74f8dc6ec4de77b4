package dev.cordwood.trainer.support;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.util.List;

/// Checks of the rows that a learner is given one by one. Each throws [DataException].
public final class RowChecks {
  /// Bounds the memory that one stray target can claim.
  public static final int MAX_CLASSES = 1024;

  /// A streaming tree's leaves keep a slot for each code up to the highest that they have seen.
  public static final int MAX_CATEGORIES = 1024;

  private RowChecks() {}

  public static void width(double[] row, int featureCount) {
    if (row.length != featureCount) {
      throw new DataException(
          "the row has " + row.length + " values, and " + featureCount + " are expected");
    }
  }

  /// For learners that have no rule for missing values.
  public static void finite(double[] row, Schema schema) {
    width(row, schema.featureCount());
    for (int feature = 0; feature < row.length; feature++) {
      if (!Double.isFinite(row[feature])) {
        throw new DataException(
            nameOf(schema, feature) + " is " + row[feature] + ", and must be a finite number");
      }
    }
  }

  /// As [#finite(double\[\], Schema)], for features without names.
  public static void finite(double[] row, int featureCount) {
    width(row, featureCount);
    for (double value : row) {
      if (!Double.isFinite(value)) {
        finite(row, Schema.of(featureCount));
      }
    }
  }

  /// What a message calls a feature.
  public static String nameOf(Schema schema, int feature) {
    List<String> names = schema.featureNames();
    return "feature "
        + (names.isEmpty() ? Integer.toString(feature) : Refusal.quote(names.get(feature)));
  }

  /// Checks row-major rows that must all be finite, and returns their number, which is above 0.
  public static int finiteRows(double[] rows, int featureCount) {
    if (rows.length == 0) {
      throw new DataException("there are no rows");
    }
    if (rows.length % featureCount != 0) {
      throw new DataException(rows.length + " values do not make rows of " + featureCount);
    }
    for (int at = 0; at < rows.length; at++) {
      if (!Double.isFinite(rows[at])) {
        throw new DataException(
            "feature %d of row %d is %s, and must be a finite number"
                .formatted(at % featureCount, at / featureCount + 1, rows[at]));
      }
    }
    return rows.length / featureCount;
  }

  /// Returns a number whose square and sums stay finite.
  public static double number(String name, double value) {
    if (!(Math.abs(value) <= Float.MAX_VALUE)) {
      throw new DataException(name + " is " + value + ", and must be a number within 3e38 of 0");
    }
    return value;
  }

  public static void weight(double weight) {
    if (!(weight >= 0 && weight <= Float.MAX_VALUE)) {
      throw new DataException("the weight is " + weight + ", and must be a number from 0 to 3e38");
    }
  }

  /// The class that a target stands for.
  public static int classOf(double target) {
    if (!(target >= 0 && target < MAX_CLASSES) || target != (int) target) {
      throw new DataException(
          "the target is %s, and must be a class number from 0 to %d"
              .formatted(Spellings.of(target), MAX_CLASSES - 1));
    }
    return (int) target;
  }

  /// As [#classOf(double)]. If a schema has named some classes, they are all there are.
  public static int classOf(double target, int namedClasses) {
    int label = classOf(target);
    if (namedClasses > 0 && label >= namedClasses) {
      throw new DataException(
          "the target is %d, and the schema's classes end at %d"
              .formatted(label, namedClasses - 1));
    }
    return label;
  }
}
