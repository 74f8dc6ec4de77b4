package dev.cordwood.learners.art2a;

import dev.cordwood.learners.art.FeatureRanges;

/// Turns rows into the unit vectors that ART 2-A compares, in float32 with fused products.
///
/// @param threshold θ: components up to this are noise
record Directions(FeatureRanges ranges, float threshold, int width) {
  Directions(FeatureRanges ranges, float threshold) {
    this(ranges, threshold, ranges.featureCount());
  }

  /// The direction of the row at `at`, or an empty array if it has none.
  float[] of(double[] rows, int at) {
    float[] direction = new float[width];
    for (int feature = 0; feature < width; feature++) {
      // Scaled first, since float32 cannot tell large values apart that are close together.
      direction[feature] = (float) Math.clamp(ranges.scale(feature, rows[at + feature]), 0, 1);
    }
    normalize(direction);
    boolean anyLeft = false;
    for (int feature = 0; feature < width; feature++) {
      direction[feature] = direction[feature] > threshold ? direction[feature] : 0;
      anyLeft |= direction[feature] > 0;
    }
    normalize(direction);
    return anyLeft ? direction : new float[0];
  }

  /// Whether a cluster with this cosine takes a direction: it must beat a cluster yet to be made,
  /// all of whose weights are θ, and reach the vigilance.
  boolean resonates(float[] direction, float cosine, float vigilance) {
    float sum = 0;
    for (float component : direction) {
      sum += component;
    }
    return cosine > threshold * sum && cosine >= vigilance;
  }

  static float dot(float[] left, float[] right) {
    float sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum = Math.fma(left[i], right[i], sum);
    }
    return sum;
  }

  /// Scales a vector to length 1, unless it has none.
  static void normalize(float[] vector) {
    float length = (float) Math.sqrt(dot(vector, vector));
    for (int i = 0; length > 0 && i < vector.length; i++) {
      vector[i] /= length;
    }
  }
}
