package dev.cordwood.learners.art;

/// One row's activation and match for each candidate. Candidates are tried by falling activation,
/// older first, until one's match reaches the vigilance; that is the same as taking the most active
/// of those that reach it, so nothing is sorted.
///
/// Scores that differ only by rounding count as equal, so that a tie has the same winner in any
/// order of summation.
final class CandidateScores {
  private static final double ROUNDING = 1e-14;

  double[] activations = new double[0];
  double[] matches = new double[0];
  private int count;

  /// Makes room for that many candidates, whose scores the caller sets.
  void resize(int candidates) {
    if (candidates > activations.length) {
      activations = new double[2 * candidates];
      matches = new double[2 * candidates];
    }
    count = candidates;
  }

  /// Scores a row against boxes. `excess` is how far it lies outside the ranges: that lowers every
  /// match, and leaves the order of the boxes alone.
  void measure(ArtSettings settings, Boxes boxes, double[] code, double excess) {
    resize(boxes.count());
    boolean gamma = settings.method().usesGamma();
    boolean byDifference = settings.method() == ArtMethod.DEFAULT_ARTMAP;
    double choice = settings.choice();
    double perFeature = 1.0 / boxes.featureCount;
    for (int box = 0; box < count; box++) {
      double overlap = boxes.overlap(code, box);
      double norm = boxes.norm(box);
      double matched = excess == 0 ? overlap : Math.max(0, overlap - excess);
      if (gamma) {
        activations[box] = power(overlap / (choice + norm), settings.gamma());
        matches[box] =
            power(norm * perFeature, settings.referenceGamma())
                * (excess == 0
                    ? activations[box]
                    : power(matched / (choice + norm), settings.gamma()));
      } else {
        activations[box] =
            byDifference
                ? overlap + (1 - choice) * (boxes.featureCount - norm)
                : overlap / (choice + norm);
        matches[box] = matched * perFeature;
      }
    }
  }

  boolean reaches(int candidate, double vigilance) {
    return matches[candidate] >= vigilance - ROUNDING;
  }

  /// The first candidate whose match reaches the vigilance, or [Art#NONE].
  int winner(double vigilance) {
    int winner = Art.NONE;
    double toBeat = Double.NEGATIVE_INFINITY;
    for (int candidate = 0; candidate < count; candidate++) {
      if (activations[candidate] > toBeat && reaches(candidate, vigilance)) {
        winner = candidate;
        toBeat = activations[candidate] + ROUNDING * Math.abs(activations[candidate]);
      }
    }
    return winner;
  }

  /// A vigilance that is `step` above a candidate's match, and that it cannot reach.
  double above(int candidate, double step) {
    return matches[candidate] + Math.max(step, 2 * ROUNDING);
  }

  /// Makes a candidate reach every vigilance.
  void pass(int candidate) {
    matches[candidate] = Double.POSITIVE_INFINITY;
  }

  /// Makes a candidate reach none.
  void fail(int candidate) {
    matches[candidate] = Double.NEGATIVE_INFINITY;
  }

  /// The default exponents are multiplied out, which is many times faster.
  private static double power(double base, double exponent) {
    if (exponent == 1) {
      return base;
    }
    return exponent == 3 ? base * base * base : StrictMath.pow(base, exponent);
  }
}
