package dev.cordwood.trainer.tuning;

import dev.cordwood.trainer.metric.Metric;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/// Judges trials: which to drop early, and which is best. All trials run the same folds in the same
/// order, so each comparison is on the same rows, and a hard fold counts against nobody.
///
/// Dropping is asynchronous successive halving with folds as the resource: after 1, 2, 4 and so on
/// folds, a trial goes on only if it is in the better half of those that came so far. With rounds
/// as the resource, every trial with a low learning rate would be dropped.
///
/// @param foldCount the folds of one repetition
/// @param rowsInFold how many rows measure a fold
record Standings(Metric<?> metric, int foldCount, int rowsInFold) {
  /// On fewer rows, luck would decide what is dropped.
  private static final int MIN_ROWS_TO_PRUNE = 300;

  private static final int MIN_RIVALS = 3;

  /// A score as something to minimise. One without a value is the worst.
  double cost(double score) {
    if (Double.isNaN(score)) {
      return Double.POSITIVE_INFINITY;
    }
    return metric.higherIsBetter() ? -score : score;
  }

  /// Whether to drop a trial that has these scores so far.
  boolean drops(List<Double> scores, List<Trial> earlier) {
    int folds = scores.size();
    if (Integer.bitCount(folds) != 1 || (long) folds * rowsInFold < MIN_ROWS_TO_PRUNE) {
      return false;
    }
    List<Double> rivals =
        earlier.stream()
            .filter(trial -> trial.foldScores().size() >= folds)
            .map(trial -> cost(trial.foldScores().subList(0, folds)))
            .toList();
    double own = cost(scores);
    return rivals.size() >= MIN_RIVALS
        && 2 * rivals.stream().filter(rival -> rival < own).count() > rivals.size();
  }

  /// The best first: those that came furthest, and among them by score.
  List<Trial> ranked(List<Trial> trials) {
    return trials.stream()
        .sorted(
            Comparator.<Trial>comparingInt(trial -> -trial.foldScores().size())
                .thenComparingDouble(trial -> cost(trial.foldScores())))
        .toList();
  }

  /// The best of many trials is partly the luckiest. So it replaces the first only if it leads by
  /// more than the standard error of their differences. Repetitions reuse the same rows, and do not
  /// count towards that.
  Optional<Trial> winner(List<Trial> trials) {
    if (trials.isEmpty()) {
      return Optional.empty();
    }
    Trial first = trials.getFirst();
    Trial best = ranked(trials).getFirst();
    List<Double> gains =
        IntStream.range(0, first.foldScores().size())
            .mapToObj(
                fold -> cost(first.foldScores().get(fold)) - cost(best.foldScores().get(fold)))
            .toList();
    boolean withinNoise =
        Statistics.mean(gains) <= Statistics.deviation(gains) / Math.sqrt(foldCount);
    return Optional.of(withinNoise ? first : best);
  }

  private double cost(List<Double> scores) {
    return Statistics.mean(scores.stream().map(this::cost).toList());
  }
}
