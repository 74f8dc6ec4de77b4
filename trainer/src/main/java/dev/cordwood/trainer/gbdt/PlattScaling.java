package dev.cordwood.trainer.gbdt;

import static dev.cordwood.kernels.train.PortableMath.exp;

import java.util.Arrays;

/// Fits `softmax(slope * score + intercepts)` to rows' classes by Newton's method, with one slope
/// for all classes. For two classes whose first score is 0 that is Platt's sigmoid.
///
/// As Platt proposed, a row of a class that has `n` rows counts as `(n + 1) / (n + 2)` of that
/// class, which keeps the slope finite even where the scores part the classes cleanly.
final class PlattScaling {
  /// The first class's intercept is 0.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Line(double slope, double[] intercepts) {}

  private static final int MAX_STEPS = 100;
  private static final int MAX_HALVINGS = 40;
  private static final double SETTLED = 1e-12;

  /// Keeps the hessian invertible when the scores are constant.
  private static final double RIDGE = 1e-10;

  private final int classes;
  private final double[] scores;
  private final double[] targets;

  /// They add up to 1.
  private final double[] weights;

  private PlattScaling(double[] scores, double[] memberships, double[] weights) {
    double total = Arrays.stream(weights).sum();
    this.classes = scores.length / weights.length;
    this.scores = scores;
    this.targets = smoothed(memberships, classes);
    this.weights = Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  /// `scores` and `memberships` are row-major with a value for each class, and a row's memberships
  /// add up to 1. The slope is never negative, so the order of the scores is never reversed.
  static Line fit(double[] scores, double[] memberships, double[] weights) {
    double[] best = new PlattScaling(scores, memberships, weights).minimise();
    if (best[0] < 0) {
      return fit(new double[scores.length], memberships, weights);
    }
    double[] intercepts = best.clone();
    intercepts[0] = 0;
    return new Line(best[0], intercepts);
  }

  /// The slope, and then the intercepts of all classes but the first.
  private double[] minimise() {
    double[] point = new double[classes];
    double loss = lossAt(point);
    for (int steps = 0; steps < MAX_STEPS; steps++) {
      double[] step = newtonStep(point);
      double[] next = point;
      double lower = Double.POSITIVE_INFINITY;
      for (int halvings = 0; halvings < MAX_HALVINGS && !(lower <= loss); halvings++) {
        next = point.clone();
        for (int i = 0; i < classes; i++) {
          next[i] -= Math.scalb(step[i], -halvings);
        }
        lower = lossAt(next);
      }
      if (!(lower < loss - SETTLED)) {
        return lower <= loss ? next : point;
      }
      point = next;
      loss = lower;
    }
    return point;
  }

  private double lossAt(double[] point) {
    double[] chances = new double[classes];
    double loss = 0;
    for (int row = 0; row < weights.length; row++) {
      double own = softmax(point, row, chances);
      for (int i = 0; i < classes; i++) {
        own -= targets[row * classes + i] * logit(point, row, i);
      }
      loss += weights[row] * own;
    }
    return loss;
  }

  private double[] newtonStep(double[] point) {
    double[] gradient = new double[classes];
    double[][] hessian = new double[classes][classes];
    double[] chances = new double[classes];
    for (int row = 0; row < weights.length; row++) {
      softmax(point, row, chances);
      double meanScore = 0;
      for (int i = 0; i < classes; i++) {
        meanScore += chances[i] * scores[row * classes + i];
      }
      for (int i = 0; i < classes; i++) {
        double deviation = scores[row * classes + i] - meanScore;
        double share = weights[row] * chances[i];
        double excess = share - weights[row] * targets[row * classes + i];
        gradient[0] += excess * deviation;
        hessian[0][0] += share * deviation * deviation;
        if (i > 0) {
          gradient[i] += excess;
          hessian[i][0] += share * deviation;
          hessian[i][i] += share;
          for (int j = 1; j <= i; j++) {
            hessian[i][j] -= share * chances[j];
          }
        }
      }
    }
    return solve(hessian, gradient);
  }

  /// Fills in a row's probabilities, and returns the logarithm of what they were divided by.
  private double softmax(double[] point, int row, double[] chances) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < classes; i++) {
      largest = Math.max(largest, logit(point, row, i));
    }
    double total = 0;
    for (int i = 0; i < classes; i++) {
      chances[i] = exp(logit(point, row, i) - largest);
      total += chances[i];
    }
    for (int i = 0; i < classes; i++) {
      chances[i] /= total;
    }
    return largest + StrictMath.log(total);
  }

  private double logit(double[] point, int row, int label) {
    return point[0] * scores[row * classes + label] + (label == 0 ? 0 : point[label]);
  }

  private static double[] smoothed(double[] memberships, int classes) {
    double[] counts = new double[classes];
    for (int i = 0; i < memberships.length; i++) {
      counts[i % classes] += memberships[i];
    }
    double[] targets = new double[memberships.length];
    for (int start = 0; start < targets.length; start += classes) {
      double doubt = 0;
      for (int i = 0; i < classes; i++) {
        doubt += memberships[start + i] / (counts[i] + 2);
      }
      for (int i = 0; i < classes; i++) {
        double given = memberships[start + i] / (counts[i] + 2);
        targets[start + i] = memberships[start + i] - given + (doubt - given) / (classes - 1);
      }
    }
    return targets;
  }

  /// By Cholesky's method, in place, for a symmetric matrix of which the lower half is given.
  private static double[] solve(double[][] lower, double[] values) {
    int size = values.length;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = lower[i][j];
        for (int k = 0; k < j; k++) {
          rest -= lower[i][k] * lower[j][k];
        }
        lower[i][j] = i == j ? Math.sqrt(Math.max(0, rest) + RIDGE) : rest / lower[j][j];
      }
      for (int k = 0; k < i; k++) {
        values[i] -= lower[i][k] * values[k];
      }
      values[i] /= lower[i][i];
    }
    for (int i = size - 1; i >= 0; i--) {
      for (int k = i + 1; k < size; k++) {
        values[i] -= lower[k][i] * values[k];
      }
      values[i] /= lower[i][i];
    }
    return values;
  }
}
