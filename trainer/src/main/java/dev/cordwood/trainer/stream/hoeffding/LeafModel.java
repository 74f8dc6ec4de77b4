package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;

/// The linear model of a [ValueLeaf], over the standardised numeric features. It learns by
/// normalised least mean squares, which no scale of the data makes diverge. A leaf's children go on
/// from copies of it, so a split loses nothing.
final class LeafModel {
  private static final double RATE = 0.01;

  /// The weight of rows that the scales and the comparison with the mean remember.
  private static final double MEMORY = 500;

  /// In standard deviations. It keeps an outlier from being extrapolated.
  private static final double MAX_TERM = 4;

  /// A scale that grows faster than this in one row was too rough for its slope to be kept.
  private static final double MAX_STRETCH = 1.05;

  private final boolean[] categorical;
  private double[] centres;
  private double[] variances;
  private double[] slopes;
  private double intercept;
  private double seen;

  /// By how much its recent squared errors are below the mean's.
  private double lead;

  LeafModel(boolean[] categorical) {
    this.categorical = categorical;
    this.centres = new double[categorical.length];
    this.variances = new double[categorical.length];
    this.slopes = new double[categorical.length];
    Arrays.fill(centres, Double.NaN);
  }

  LeafModel copy() {
    LeafModel copy = new LeafModel(categorical);
    copy.centres = centres.clone();
    copy.variances = variances.clone();
    copy.slopes = slopes.clone();
    copy.intercept = intercept;
    copy.seen = seen;
    copy.lead = lead;
    return copy;
  }

  boolean beatsMean() {
    return lead > 0;
  }

  double predict(double[] row) {
    double sum = intercept;
    for (int feature = 0; feature < slopes.length; feature++) {
      sum += slopes[feature] * term(row, feature);
    }
    return sum;
  }

  /// `meanError` is the error that the leaf's mean made on this row.
  void learn(double[] row, double target, double weight, double meanError) {
    boolean isFirst = seen == 0;
    seen = Math.min(seen, MEMORY) + weight;
    double share = weight / seen;
    if (isFirst) {
      intercept = target;
    } else {
      double error = target - predict(row);
      lead += share * (meanError * meanError - error * error - lead);
      descend(row, error, RATE * weight);
    }
    for (int feature = 0; feature < slopes.length; feature++) {
      if (!categorical[feature] && !Double.isNaN(row[feature])) {
        rescale(feature, row[feature], share);
      }
    }
  }

  long byteSize() {
    return 5L * FeatureStats.OBJECT_BYTES + 3L * slopes.length * Double.BYTES;
  }

  void write(StateWriter out) {
    out.writeDoubles(centres);
    out.writeDoubles(variances);
    out.writeDoubles(slopes);
    out.writeDouble(intercept);
    out.writeDouble(seen);
    out.writeDouble(lead);
  }

  void read(StateReader in) {
    centres = in.readDoubles(categorical.length);
    variances = in.readDoubles(categorical.length);
    slopes = in.readDoubles(categorical.length);
    intercept = in.readDouble();
    seen = in.readDouble();
    lead = in.readDouble();
  }

  private void descend(double[] row, double error, double rate) {
    double reach = 1;
    for (int feature = 0; feature < slopes.length; feature++) {
      double term = term(row, feature);
      reach += term * term;
    }
    double step = rate * error / (1 + rate * reach);
    intercept += step;
    for (int feature = 0; feature < slopes.length; feature++) {
      slopes[feature] += step * term(row, feature);
    }
  }

  /// A centre is NaN until its feature's first value. The intercept and the slope make up for the
  /// change, since a new leaf's rows have other scales than its parent's had.
  private void rescale(int feature, double value, double share) {
    if (Double.isNaN(centres[feature])) {
      centres[feature] = value;
    }
    double offset = value - centres[feature];
    double before = variances[feature];
    centres[feature] += share * offset;
    variances[feature] = (1 - share) * (variances[feature] + share * offset * offset);
    if (before >= Double.MIN_NORMAL) {
      intercept +=
          slopes[feature] * share * Math.clamp(offset / Math.sqrt(before), -MAX_TERM, MAX_TERM);
      slopes[feature] *= Math.min(MAX_STRETCH, Math.sqrt(variances[feature] / before));
    }
  }

  /// 0 for a category, a missing value or a feature that has not varied.
  private double term(double[] row, int feature) {
    return variances[feature] < Double.MIN_NORMAL || Double.isNaN(row[feature])
        ? 0
        : Math.clamp(
            (row[feature] - centres[feature]) / Math.sqrt(variances[feature]), -MAX_TERM, MAX_TERM);
  }
}
