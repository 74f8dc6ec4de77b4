package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.engine.model.Link;
import dev.cordwood.kernels.train.PortableMath;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// What naive Bayes says of a row in a [ClassLeaf].
///
/// A stream mostly learns a row right after predicting it, and learning tests the same model on the
/// same row. So the likeliest class of the last prediction is kept until the tree changes.
final class Posterior {
  /// The likeliest class of a row that no class could have had.
  static final int NO_CLASS = -1;

  private static final double MAX_EXPONENT = 700;

  private final boolean smoothed;
  private double[] scores;

  private @Nullable ClassLeaf lastLeaf;
  private double[] lastRow = {};
  private int lastLikeliest;

  Posterior(int classCount, boolean smoothed) {
    this.scores = new double[classCount];
    this.smoothed = smoothed;
  }

  int classCount() {
    return scores.length;
  }

  void makeRoomFor(int label) {
    if (label >= scores.length) {
      scores = new double[label + 1];
    }
  }

  /// The leaf's class shares, which stand in for naive Bayes. The next call overwrites them.
  double[] shares(ClassLeaf leaf) {
    return leaf.shares(scores);
  }

  /// The next call overwrites the result.
  double[] probabilities(ClassLeaf leaf, double[] row) {
    lastLikeliest = score(leaf, row);
    lastLeaf = leaf;
    lastRow = lastRow.length == row.length ? lastRow : new double[row.length];
    System.arraycopy(row, 0, lastRow, 0, row.length);
    if (lastLikeliest == NO_CLASS) {
      return shares(leaf);
    }
    double best = scores[lastLikeliest];
    for (int label = 0; label < scores.length; label++) {
      scores[label] =
          scores[label] - best < -MAX_EXPONENT ? 0 : PortableMath.exp(scores[label] - best);
    }
    return ClassWeights.normalize(scores);
  }

  int likeliest(ClassLeaf leaf, double[] row) {
    return leaf == lastLeaf && Arrays.equals(row, lastRow) ? lastLikeliest : score(leaf, row);
  }

  /// For when a leaf has changed.
  void forget() {
    lastLeaf = null;
  }

  private int score(ClassLeaf leaf, double[] row) {
    int likeliest = Link.argmax(leaf.logPosterior(row, smoothed, scores));
    return scores[likeliest] == Double.NEGATIVE_INFINITY ? NO_CLASS : likeliest;
  }
}
