package dev.cordwood.trainer.support;

import dev.cordwood.engine.model.CategoryLabels;
import dev.cordwood.trainer.DataException;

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
  public static void finite(double[] row, int featureCount) {
    width(row, featureCount);
    for (int feature = 0; feature < featureCount; feature++) {
      if (!Double.isFinite(row[feature])) {
        throw new DataException(
            "feature " + feature + " is " + row[feature] + ", and must be a finite number");
      }
    }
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
              .formatted(CategoryLabels.spell(target), MAX_CLASSES - 1));
    }
    return (int) target;
  }
}
