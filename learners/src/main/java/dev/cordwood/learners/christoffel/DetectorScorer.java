package dev.cordwood.learners.christoffel;

import java.util.Arrays;
import java.util.List;

/// One thread's scoring of rows by a detector's members, with the room that it needs.
final class DetectorScorer {
  private static final int BLOCK_ROWS = 32;

  private final Whitening whitening;
  private final List<Moments> members;
  private final double[] weights;
  private final double[] whitened;
  private final double[] table;
  private final double[] vectors;
  private final double[] values;

  /// No call may ask for more than `maxRows`.
  DetectorScorer(Whitening whitening, List<Moments> members, double[] weights, int maxRows) {
    this.whitening = whitening;
    this.members = members;
    this.weights = weights;
    PolynomialTerms most = members.getFirst().terms;
    for (Moments member : members) {
      most = member.terms.degree > most.degree ? member.terms : most;
    }
    int block = Math.min(maxRows, BLOCK_ROWS);
    this.whitened = new double[block * most.featureCount];
    this.table = new double[most.tableLength()];
    this.vectors = new double[block * most.count];
    this.values = new double[block];
  }

  /// Scores the rows from `from` up to `to`, into the same places of `scores`.
  void score(double[] rows, int from, int to, double[] scores) {
    Arrays.fill(scores, from, to, 0);
    for (int first = from; first < to; first += BLOCK_ROWS) {
      int count = Math.min(BLOCK_ROWS, to - first);
      whitening.apply(rows, first, count, whitened);
      for (int member = 0; member < weights.length; member++) {
        members.get(member).evaluate(whitened, count, table, vectors, values);
        for (int row = 0; row < count; row++) {
          scores[first + row] += weights[member] * values[row];
        }
      }
    }
    for (int row = from; row < to; row++) {
      // The terms of a very distant row overflow, and infinities of both signs meet.
      scores[row] = Double.isFinite(scores[row]) ? scores[row] : Double.POSITIVE_INFINITY;
    }
  }
}
