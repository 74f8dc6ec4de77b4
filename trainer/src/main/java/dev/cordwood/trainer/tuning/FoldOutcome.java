package dev.cordwood.trainer.tuning;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Interval;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Spread;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.ResultParts;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// What a fold's model says of the rows that it did not learn from.
final class FoldOutcome {
  /// Row-major, without any intervals.
  final float[] predictions;

  /// The rounds that the model scores with.
  final int rounds;

  private final float[] results;
  private final ResultParts parts;
  private final Labels labels;

  FoldOutcome(Forest forest, BinnedRows unseen) {
    Metadata metadata = ForestAccess.modelOf(forest).metadata();
    Interval interval = metadata.interval().orElse(null);
    this.predictions = unseen.predict(forest);
    this.rounds = forest.bestRounds().orElse(forest.roundCount());
    this.results =
        interval == null
            ? predictions
            : withEnds(predictions, reaches(interval, unseen), metadata.objective().link());
    this.parts = ResultParts.of(forest, interval != null);
    this.labels = unseen.labels();
  }

  double measure(Metric<?> metric) {
    return new Observations(parts.forMetric(metric, results), labels).measure(metric);
  }

  private static float[] withEnds(float[] predictions, double[] reaches, Link link) {
    float[] results = new float[3 * predictions.length];
    for (int row = 0; row < predictions.length; row++) {
      results[3 * row] = predictions[row];
      results[3 * row + 1] = (float) Interval.lowerEnd(predictions[row], reaches[row], link);
      results[3 * row + 2] = (float) Interval.upperEnd(predictions[row], reaches[row], link);
    }
    return results;
  }

  /// As [Spread#halfWidth], which needs the raw rows.
  private static double[] reaches(Interval interval, BinnedRows rows) {
    Spread spread = interval.spread().orElse(null);
    if (spread == null) {
      double[] same = new double[rows.rowCount()];
      Arrays.fill(same, interval.halfWidth());
      return same;
    }
    float[] sums = new float[rows.rowCount()];
    try (ThreadTeam alone = new ThreadTeam(1)) {
      BinnedScorer scorer = new BinnedScorer(rows.matrix(), alone);
      for (List<Node.Body> tree : spread.trees()) {
        List<Node> nodes = tree.stream().map(body -> new Node(body, 0, 0, 0)).toList();
        scorer.add(rows.bins().tree(0, nodes), sums);
      }
    }
    return IntStream.range(0, sums.length)
        .mapToDouble(row -> StrictMath.exp(spread.base() + sums[row]))
        .toArray();
  }
}
