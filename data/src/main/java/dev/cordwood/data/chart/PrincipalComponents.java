package dev.cordwood.data.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/// The directions in which a sample's standardised features vary most, exact enough for a picture.
/// They are found by power iteration, which needs no matrix of all pairs of features.
final class PrincipalComponents {
  private static final int MAX_STEPS = 100;
  private static final double SETTLED = 1 - 1e-10;
  private static final double NO_VARIANCE = 1e-12;

  private final int width;
  private final double[] means;
  private final double[] deviations;
  private final List<double[]> directions = new ArrayList<>();
  private final double[] variances;

  PrincipalComponents(GroupSample sample, int count) {
    List<double[]> rows = sample.groups().stream().flatMap(group -> group.rows().stream()).toList();
    double[] weights = weights(sample);
    width = rows.getFirst().length;
    means = new double[width];
    deviations = new double[width];
    for (int feature = 0; feature < width; feature++) {
      measure(feature, rows, weights);
    }
    List<double[]> standard = rows.stream().map(this::standardise).toList();
    variances = new double[count];
    for (int index = 0; index < count; index++) {
      variances[index] = addDirection(standard, weights);
    }
  }

  double project(double[] row, int index) {
    return dot(standardise(row), directions.get(index));
  }

  double varianceShare(int index) {
    long varying = Arrays.stream(deviations).filter(deviation -> deviation > 0).count();
    return variances[index] / Math.max(1, varying);
  }

  /// The share of all rows that each kept one stands for.
  private static double[] weights(GroupSample sample) {
    double[] weights =
        sample.groups().stream()
            .flatMapToDouble(
                group ->
                    group.rows().stream()
                        .mapToDouble(unused -> (double) group.rowCount() / group.rows().size()))
            .toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  private void measure(int feature, List<double[]> rows, double[] weights) {
    // From the first value on, so that a constant feature has no deviation at all.
    double first = rows.getFirst()[feature];
    means[feature] = first;
    for (int i = 0; i < weights.length; i++) {
      means[feature] += weights[i] * rows.get(i)[feature] - weights[i] * first;
    }
    for (int i = 0; i < weights.length; i++) {
      double root = Math.sqrt(weights[i]);
      deviations[feature] =
          Math.hypot(deviations[feature], root * rows.get(i)[feature] - root * means[feature]);
    }
  }

  private double[] standardise(double[] row) {
    double[] standard = new double[width];
    Arrays.setAll(
        standard, i -> deviations[i] > 0 ? row[i] / deviations[i] - means[i] / deviations[i] : 0);
    return standard;
  }

  /// Finds the next direction, and returns the variance along it.
  private double addDirection(List<double[]> rows, double[] weights) {
    double[] direction = new SplittableRandom(directions.size()).doubles(width).toArray();
    double unused = orthonormalize(direction);
    double variance = 0;
    boolean settled = false;
    for (int step = 0; step < MAX_STEPS && !settled; step++) {
      double[] next = new double[width];
      for (int i = 0; i < weights.length; i++) {
        addMultiple(next, rows.get(i), weights[i] * dot(rows.get(i), direction));
      }
      variance = orthonormalize(next);
      settled = variance < NO_VARIANCE || dot(next, direction) > SETTLED;
      direction = next;
    }
    directions.add(direction);
    return variance;
  }

  /// Removes the earlier directions from a vector, scales it to length 1 unless nothing is left,
  /// and returns the length that was left.
  private double orthonormalize(double[] vector) {
    directions.forEach(earlier -> addMultiple(vector, earlier, -dot(vector, earlier)));
    double length = Math.sqrt(dot(vector, vector));
    Arrays.setAll(vector, i -> length < NO_VARIANCE ? 0 : vector[i] / length);
    return length;
  }

  private static void addMultiple(double[] sum, double[] vector, double factor) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * vector[i];
    }
  }

  private double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < width; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }
}
