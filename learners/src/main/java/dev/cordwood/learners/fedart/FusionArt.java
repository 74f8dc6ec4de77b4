package dev.cordwood.learners.fedart;

import java.util.Arrays;

/// Fusion ART over a channel of features and one of classes: the learning of clients and server.
///
/// Codes are visited by falling activation, the older first. An uncommitted code of all ones
/// competes with them and always resonates; it is never stored.
///
/// Where classes overlap, a few boxes at the borders go on changing for many epochs. So from its
/// second epoch on, an input meets only the codes near enough to come before its last winner, and
/// is passed over if none of those has changed. Neither alters the result.
final class FusionArt {
  /// The search reached the uncommitted code.
  static final int UNCOMMITTED = -1;

  /// A code of another class matches the input in full, so no vigilance can tell them apart.
  private static final int CONTRADICTED = -2;

  private static final double TRACKING_STEP = 1e-5;
  private static final double SETTLED = 1e-5;

  private final Codes codes;
  private final Codes inputs;
  private final FederationSettings settings;
  private final double vigilance;
  private final CodeIndex index;
  private final CandidateCodes candidates;

  // For each input: the code at which its last search ended, and how far that search reached.
  private final int[] lastCodes;
  private final double[] reaches;

  /// It changes `codes`.
  FusionArt(
      Codes codes, Codes inputs, FederationSettings settings, double vigilance, int classCount) {
    this.codes = codes;
    this.inputs = inputs;
    this.settings = settings;
    this.vigilance = vigilance;
    this.index = new CodeIndex(codes, inputs);
    this.candidates = new CandidateCodes(codes, inputs, index, settings, vigilance, classCount);
    this.lastCodes = new int[inputs.count()];
    this.reaches = new double[inputs.count()];
    Arrays.fill(lastCodes, UNCOMMITTED);
  }

  /// Goes over the inputs until an epoch adds no code and hardly moves one.
  void learn() {
    boolean changed = true;
    for (int epoch = 0; changed && epoch < settings.maxEpochs(); epoch++) {
      changed = false;
      index.startEpoch();
      for (int input = 0; input < inputs.count(); input++) {
        if (epoch == 0 || index.hasChangedNear(input, reaches[input])) {
          changed |= learn(input);
        }
      }
    }
  }

  /// After learning, sets each code's support to the number of inputs that it took last.
  void countSupports() {
    codes.clearSupports();
    for (int input = 0; input < inputs.count(); input++) {
      if (codes.classOf(lastCodes[input]) == inputs.classOf(input)) {
        codes.addSupport(lastCodes[input], 1);
      }
    }
  }

  /// The code that resonates with an input without match tracking, or [#UNCOMMITTED].
  int assign(int input) {
    candidates.findAll(input);
    return compete(input, false);
  }

  /// Returns whether it added a code, or moved one by more than [#SETTLED].
  private boolean learn(int input) {
    int winner = search(input);
    if (winner == CONTRADICTED) {
      return false;
    }
    if (winner == UNCOMMITTED) {
      // The new code lies on the input, so the next epoch finds a change at any reach.
      lastCodes[input] = codes.count();
      codes.add(inputs, input);
      index.update(lastCodes[input]);
      return true;
    }
    double moved = codes.stretch(winner, inputs, input, settings.learningRate());
    if (moved > 0) {
      index.update(winner);
    }
    return moved > SETTLED;
  }

  private int search(int input) {
    if (lastCodes[input] != UNCOMMITTED) {
      candidates.findDownTo(lastCodes[input], input);
      int winner = compete(input, settings.matchTracking());
      if (winner != UNCOMMITTED) {
        return winner;
      }
    }
    candidates.findAll(input);
    return compete(input, settings.matchTracking());
  }

  /// Visits the candidates until one ends the search, and notes which.
  private int compete(int input, boolean tracking) {
    double needed = vigilance;
    while (!candidates.isEmpty()) {
      int best = candidates.best();
      int code = candidates.code(best);
      double match = candidates.match(best);
      boolean resonates = codes.classOf(code) == inputs.classOf(input);
      if (resonates || (tracking && match == 1)) {
        lastCodes[input] = code;
        reaches[input] = candidates.reach(best);
        return resonates ? code : CONTRADICTED;
      }
      if (tracking && match > needed) {
        needed = Math.min(match + TRACKING_STEP, 1);
      }
      candidates.drop(best, needed);
    }
    return UNCOMMITTED;
  }
}
