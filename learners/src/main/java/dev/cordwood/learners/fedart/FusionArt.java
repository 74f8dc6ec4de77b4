package dev.cordwood.learners.fedart;

import java.util.Arrays;

/// Fusion ART over a channel of features and one of classes: the learning of clients and server.
///
/// Codes are visited by falling activation, the older first. An uncommitted code of all ones
/// competes with them and always resonates; it is never stored.
final class FusionArt {
  /// The search reached the uncommitted code.
  static final int UNCOMMITTED = -1;

  /// A code of another class matches the input in full, so no vigilance can tell them apart.
  private static final int CONTRADICTED = -2;

  private static final double TRACKING_STEP = 1e-5;
  private static final double SETTLED = 1e-5;

  private final Codes codes;
  private final Rules rules;
  private final double vigilance;

  // What the class channel adds to an activation. Its weights are one-hot and complement-coded.
  private final double forSameClass;
  private final double forOtherClass;
  private final double forUncommitted;

  // The codes that may yet win the current search, oldest first.
  private int[] rivals = new int[0];
  private double[] activations = new double[0];
  private double[] matches = new double[0];

  /// It changes `codes`.
  FusionArt(Codes codes, Rules rules, double vigilance, int classCount) {
    this.codes = codes;
    this.rules = rules;
    this.vigilance = vigilance;
    double choice = rules.choice();
    this.forSameClass = rules.classShare() * classCount / (choice + classCount);
    this.forOtherClass = rules.classShare() * (classCount - 2) / (choice + classCount);
    this.forUncommitted = rules.classShare() * classCount / (choice + 2 * classCount);
  }

  /// The code that the features alone activate most. There must be one.
  static int nearest(Codes codes, Codes inputs, int input, double choice) {
    int nearest = 0;
    double highest = -1;
    for (int code = 0; code < codes.count(); code++) {
      double activation = codes.overlap(code, inputs, input) / (choice + codes.norm(code));
      if (activation > highest) {
        highest = activation;
        nearest = code;
      }
    }
    return nearest;
  }

  /// Goes over the inputs until an epoch adds no code and hardly moves one.
  void learn(Codes inputs) {
    boolean changed = true;
    for (int epoch = 0; changed && epoch < rules.maxEpochs(); epoch++) {
      changed = false;
      for (int input = 0; input < inputs.count(); input++) {
        int winner = search(inputs, input, rules.matchTracking());
        if (winner == UNCOMMITTED) {
          codes.add(inputs, input);
          changed = true;
        } else if (winner != CONTRADICTED) {
          changed |= codes.stretch(winner, inputs, input, rules.learningRate()) > SETTLED;
        }
      }
    }
  }

  /// The code that resonates with an input without match tracking, or [#UNCOMMITTED].
  int assign(Codes inputs, int input) {
    return search(inputs, input, false);
  }

  private int search(Codes inputs, int input, boolean tracking) {
    double needed = vigilance;
    int count = findRivals(inputs, input);
    while (count > 0) {
      int best = 0;
      for (int rival = 1; rival < count; rival++) {
        best = activations[rival] > activations[best] ? rival : best;
      }
      if (codes.classOf(rivals[best]) == inputs.classOf(input)) {
        return rivals[best];
      }
      if (tracking && matches[best] == 1) {
        return CONTRADICTED;
      }
      if (tracking && matches[best] > needed) {
        needed = Math.min(matches[best] + TRACKING_STEP, 1);
      }
      count = dropRivals(count, best, needed);
    }
    return UNCOMMITTED;
  }

  /// Lists the codes that pass the vigilance and come before the uncommitted one.
  private int findRivals(Codes inputs, int input) {
    if (rivals.length < codes.count()) {
      rivals = Arrays.copyOf(rivals, 2 * codes.count());
      activations = Arrays.copyOf(activations, rivals.length);
      matches = Arrays.copyOf(matches, rivals.length);
    }
    double featureShare = 1 - rules.classShare();
    double norm = inputs.norm(input);
    double uncommitted = featureShare * norm / (rules.choice() + codes.width) + forUncommitted;
    int count = 0;
    for (int code = 0; code < codes.count(); code++) {
      double overlap = codes.overlap(code, inputs, input);
      rivals[count] = code;
      matches[count] = norm == 0 ? 1 : overlap / norm;
      activations[count] =
          featureShare * overlap / (rules.choice() + codes.norm(code))
              + (codes.classOf(code) == inputs.classOf(input) ? forSameClass : forOtherClass);
      count += matches[count] >= vigilance && activations[count] >= uncommitted ? 1 : 0;
    }
    return count;
  }

  private int dropRivals(int count, int failed, double needed) {
    int kept = 0;
    for (int rival = 0; rival < count; rival++) {
      if (rival != failed && matches[rival] >= needed) {
        rivals[kept] = rivals[rival];
        activations[kept] = activations[rival];
        matches[kept++] = matches[rival];
      }
    }
    return kept;
  }
}
