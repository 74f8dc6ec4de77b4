package dev.cordwood.learners.fedart;

/// The codes that may yet win the search for one input, oldest first.
final class CandidateCodes {
  /// Times the width, far more than rounding can move an overlap by.
  private static final double ROUNDING = 1e-6;

  private final Codes codes;
  private final Codes inputs;
  private final CodeIndex index;
  private final double vigilance;
  private final double choice;
  private final double featureShare;

  /// No `|w|` is ever above it, since a code starts as an input and its weights only fall.
  private final double largestNorm;

  // What the class channel adds to an activation. Its weights are one-hot and complement-coded.
  private final double forSameClass;
  private final double forOtherClass;
  private final double forUncommitted;

  private int[] members = new int[0];
  private double[] activations = new double[0];
  private double[] matches = new double[0];
  private int count;

  CandidateCodes(
      Codes codes,
      Codes inputs,
      CodeIndex index,
      FederationSettings settings,
      double vigilance,
      int classCount) {
    this.codes = codes;
    this.inputs = inputs;
    this.index = index;
    this.vigilance = vigilance;
    this.choice = settings.choice();
    this.featureShare = 1 - settings.classShare();
    this.largestNorm = Math.max(codes.largestNorm(), inputs.largestNorm());
    this.forSameClass = settings.classShare() * classCount / (choice + classCount);
    this.forOtherClass = settings.classShare() * (classCount - 2) / (choice + classCount);
    this.forUncommitted = settings.classShare() * classCount / (choice + 2 * classCount);
  }

  /// Lists the codes that pass the vigilance and come before the uncommitted one.
  void findAll(int input) {
    makeRoom();
    for (int code = 0; code < codes.count(); code++) {
      members[code] = code;
    }
    keepFrom(uncommittedActivation(input), codes.count(), input);
  }

  /// Lists those of [#findAll]'s codes whose activation is at least that of `last`.
  void findDownTo(int last, int input) {
    makeRoom();
    double ofLast = activation(last, codes.overlap(last, inputs, input), inputs.classOf(input));
    double least = Math.max(ofLast, uncommittedActivation(input));
    keepFrom(least, index.findNear(input, reachOf(least), members), input);
  }

  /// How far a weight may be above the input's in a code that is at least as active as a candidate.
  double reach(int candidate) {
    return reachOf(activations[candidate]);
  }

  boolean isEmpty() {
    return count == 0;
  }

  /// The place of the candidate with the highest activation, and of the oldest in a tie.
  int best() {
    int best = 0;
    for (int candidate = 1; candidate < count; candidate++) {
      best = activations[candidate] > activations[best] ? candidate : best;
    }
    return best;
  }

  int code(int candidate) {
    return members[candidate];
  }

  double match(int candidate) {
    return matches[candidate];
  }

  /// Drops one candidate, and all whose match is below `needed`.
  void drop(int failed, double needed) {
    int kept = 0;
    for (int candidate = 0; candidate < count; candidate++) {
      if (candidate != failed && matches[candidate] >= needed) {
        members[kept] = members[candidate];
        activations[kept] = activations[candidate];
        matches[kept++] = matches[candidate];
      }
    }
    count = kept;
  }

  private void keepFrom(double leastActivation, int candidateCount, int input) {
    double norm = inputs.norm(input);
    int kept = 0;
    for (int candidate = 0; candidate < candidateCount; candidate++) {
      int code = members[candidate];
      double overlap = codes.overlap(code, inputs, input);
      members[kept] = code;
      matches[kept] = norm == 0 ? 1 : overlap / norm;
      activations[kept] = activation(code, overlap, inputs.classOf(input));
      kept += matches[kept] >= vigilance && activations[kept] >= leastActivation ? 1 : 0;
    }
    count = kept;
  }

  private double activation(int code, double overlap, int inputClass) {
    return featureShare * overlap / (choice + codes.norm(code))
        + (codes.classOf(code) == inputClass ? forSameClass : forOtherClass);
  }

  private double uncommittedActivation(int input) {
    return featureShare * inputs.norm(input) / (choice + codes.width) + forUncommitted;
  }

  /// The activation needs `|x ∧ w| >= ratio * (α + |w|)`, and a weight that is `e` above the
  /// input's makes `|x ∧ w| <= |w| - e`. The bound on `e` that follows grows with `|w|`.
  private double reachOf(double activation) {
    double ratio = Math.min((activation - forSameClass) / featureShare, 1);
    return Math.max(largestNorm - ratio * (choice + largestNorm), 0) + ROUNDING * codes.width;
  }

  private void makeRoom() {
    if (members.length < codes.count()) {
      members = new int[2 * codes.count()];
      activations = new double[members.length];
      matches = new double[members.length];
    }
  }
}
