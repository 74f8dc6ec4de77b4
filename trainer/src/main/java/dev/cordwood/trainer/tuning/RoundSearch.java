package dev.cordwood.trainer.tuning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/// Finds a trial's number of rounds from the sum of its folds' learning curves, so that rounds cost
/// no trials of their own. All folds are scored at that one number: letting each stop at its own
/// best would flatter the trial.
///
/// A fold trains until the sum has stalled, and no later fold trains for longer than it did.
final class RoundSearch {
  private static final int MIN_PATIENCE = 20;

  /// Rounds times the learning rate, which is about the same for equal progress.
  private static final double PATIENCE = 3;

  private final DoubleUnaryOperator cost;
  private final int fewestRounds;
  private final int patience;
  private final List<double[]> curves = new ArrayList<>();
  private final double[] sums;
  private int horizon;
  private int rounds;
  private int bestRounds;

  RoundSearch(int fewestRounds, int mostRounds, double learningRate, DoubleUnaryOperator cost) {
    this.cost = cost;
    this.fewestRounds = fewestRounds;
    this.patience = (int) Math.max(MIN_PATIENCE, PATIENCE / learningRate);
    this.sums = new double[mostRounds];
    this.horizon = mostRounds;
  }

  void startFold() {
    horizon = curves.isEmpty() ? horizon : rounds;
    curves.add(new double[horizon]);
    rounds = 0;
    bestRounds = fewestRounds;
  }

  /// Takes the metric after the fold's next round.
  void add(double score) {
    curves.getLast()[rounds] = score;
    sums[rounds++] += cost.applyAsDouble(score);
    if (rounds > bestRounds && sums[rounds - 1] < sums[bestRounds - 1]) {
      bestRounds = rounds;
    }
  }

  boolean isFoldDone() {
    return rounds == horizon || rounds - bestRounds >= Math.max(patience, bestRounds / 4);
  }

  int bestRounds() {
    return bestRounds;
  }

  /// Each fold's metric after the [#bestRounds].
  List<Double> scores() {
    return curves.stream().map(curve -> curve[bestRounds - 1]).toList();
  }
}
