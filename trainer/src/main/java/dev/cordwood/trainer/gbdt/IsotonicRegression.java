package dev.cordwood.trainer.gbdt;

import dev.cordwood.engine.model.ClassScores;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// Finds the rising function of a score that best predicts a class, by pooling adjacent violators.
final class IsotonicRegression {
  /// Rows with neighbouring scores that share one probability.
  private record Pool(double lowest, double highest, double weight, double positives) {
    double mean() {
      return positives / weight;
    }

    Pool join(Pool next) {
      return new Pool(lowest, next.highest, weight + next.weight, positives + next.positives);
    }
  }

  private IsotonicRegression() {}

  /// No probability is nearer to 0 or 1 than `1 / (rows + 2)`, as so many rows cannot show more,
  /// and one surprise would otherwise make a log loss infinite.
  static ClassScores.Curve fit(double[] scores, double[] targets, double[] weights) {
    int[] order =
        IntStream.range(0, scores.length)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> scores[row]))
            .mapToInt(Integer::intValue)
            .toArray();
    List<Pool> pools = new ArrayList<>();
    for (int at = 0; at < order.length; ) {
      double score = scores[order[at]];
      Pool pool = new Pool(score, score, 0, 0);
      for (; at < order.length && scores[order[at]] == score; at++) {
        int row = order[at];
        pool = pool.join(new Pool(score, score, weights[row], weights[row] * targets[row]));
      }
      while (!pools.isEmpty() && pools.getLast().mean() >= pool.mean()) {
        pool = pools.removeLast().join(pool);
      }
      pools.add(pool);
    }
    double least = 1 / (scores.length + 2.0);
    DoubleStream.Builder knots = DoubleStream.builder();
    DoubleStream.Builder probabilities = DoubleStream.builder();
    for (Pool pool : pools) {
      for (double end : DoubleStream.of(pool.lowest(), pool.highest()).distinct().toArray()) {
        knots.add(end);
        probabilities.add(Math.clamp(pool.mean(), least, 1 - least));
      }
    }
    return new ClassScores.Curve(knots.build().toArray(), probabilities.build().toArray());
  }
}
