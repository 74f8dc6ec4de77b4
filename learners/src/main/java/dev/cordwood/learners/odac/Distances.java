package dev.cordwood.learners.odac;

/// The distances between all pairs of a cluster's series, in brief.
///
/// @param least d0
/// @param largest d1, the diameter
/// @param secondLargest d2; NaN for a single pair
/// @param sum over all pairs
/// @param firstPivot the earlier series of the first pair at the largest distance
/// @param secondPivot the later one
record Distances(
    double least,
    double largest,
    double secondLargest,
    double sum,
    int firstPivot,
    int secondPivot) {
  /// For two or more series.
  static Distances of(Correlations correlations, int size) {
    double least = Double.POSITIVE_INFINITY;
    double largest = -1;
    double second = -1;
    double sum = 0;
    int firstPivot = 0;
    int secondPivot = 1;
    for (int one = 0; one < size; one++) {
      for (int other = one + 1; other < size; other++) {
        double distance = correlations.distance(one, other);
        least = Math.min(least, distance);
        second = Math.max(second, Math.min(largest, distance));
        sum += distance;
        if (distance > largest) {
          largest = distance;
          firstPivot = one;
          secondPivot = other;
        }
      }
    }
    return new Distances(
        least, largest, size > 2 ? second : Double.NaN, sum, firstPivot, secondPivot);
  }
}
