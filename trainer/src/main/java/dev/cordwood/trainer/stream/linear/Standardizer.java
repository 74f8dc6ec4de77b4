package dev.cordwood.trainer.stream.linear;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.RowRules;

/// Turns rows into the terms of a linear model: each number in deviations from its running mean,
/// and each category as a term of its own. A missing value has no term.
final class Standardizer {
  // A feature's fields.
  private static final int WEIGHT = 0;
  private static final int MEAN = 1;
  private static final int SQUARES = 2;
  private static final int FIELDS = 3;

  private final boolean[] categorical;
  private final double[] moments;

  Standardizer(boolean[] categorical) {
    this(categorical, new double[FIELDS * categorical.length]);
  }

  private Standardizer(boolean[] categorical, double[] moments) {
    this.categorical = categorical;
    this.moments = moments;
  }

  static Standardizer read(StateReader in, boolean[] categorical) {
    return new Standardizer(categorical, in.readDoubles(FIELDS * categorical.length));
  }

  void write(StateWriter out) {
    out.writeDoubles(moments);
  }

  /// One that has seen this row too.
  Standardizer with(double[] row, double weight) {
    double[] next = moments.clone();
    for (int feature = 0, at = 0; feature < row.length; feature++, at += FIELDS) {
      if (!categorical[feature] && !Double.isNaN(row[feature])) {
        double offset = row[feature] - next[at + MEAN];
        next[at + WEIGHT] += weight;
        next[at + MEAN] += offset * (weight / next[at + WEIGHT]);
        next[at + SQUARES] += weight * offset * (row[feature] - next[at + MEAN]);
      }
    }
    return new Standardizer(categorical, next);
  }

  /// One in which a feature that has been constant has a deviation of 1, and so can have a weight.
  Standardizer withSpread(int feature) {
    double[] next = moments.clone();
    int at = FIELDS * feature;
    next[at + WEIGHT] = Math.max(1, next[at + WEIGHT]);
    next[at + SQUARES] = next[at + WEIGHT];
    return new Standardizer(categorical, next);
  }

  /// The size of each feature's term. Which of a feature's weights it meets is its [#slot].
  double[] terms(double[] row) {
    double[] terms = new double[row.length];
    for (int feature = 0; feature < row.length; feature++) {
      double value = row[feature];
      if (categorical[feature]) {
        terms[feature] = RowRules.isCode(value) ? 1 : 0;
      } else if (!Double.isNaN(value)) {
        double bounded = Math.clamp(value, -Float.MAX_VALUE, Float.MAX_VALUE);
        terms[feature] = (bounded - mean(feature)) * slope(feature);
      }
    }
    return terms;
  }

  int slot(double[] row, int feature) {
    return categorical[feature] && RowRules.isCode(row[feature]) ? (int) row[feature] : 0;
  }

  double mean(int feature) {
    return moments[FIELDS * feature + MEAN];
  }

  /// How much a term grows with its feature; 0 while the feature has been constant.
  double slope(int feature) {
    double squares = moments[FIELDS * feature + SQUARES];
    return squares > Float.MIN_VALUE * moments[FIELDS * feature + WEIGHT]
        ? Math.sqrt(moments[FIELDS * feature + WEIGHT] / squares)
        : 0;
  }
}
