package dev.cordwood.learners.odac;

/// The arithmetic behind [Odac]'s tests for splitting and merging.
public enum OdacRule {
  /// The mean distance is over the pairs, more confidence needs more rows, and a lone series has a
  /// diameter of 0.
  STANDARD,
  /// As the River library: the distances' sum is divided by the number of rows, more confidence
  /// needs fewer rows, and a lone series' diameter is its variance. It splits even pure noise, and
  /// serves to reproduce River's trees.
  RIVER;

  /// The Hoeffding bound ε after that many rows.
  double bound(double confidence, long rowCount) {
    double errorChance = this == RIVER ? confidence : 1 - confidence;
    return Math.sqrt(StrictMath.log(1 / errorChance) / (2.0 * rowCount));
  }
}
