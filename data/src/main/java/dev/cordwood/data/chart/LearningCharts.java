package dev.cordwood.data.chart;

import dev.cordwood.data.support.Decimals;
import dev.cordwood.trainer.gbdt.Round;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.util.Comparator;
import java.util.List;

/// How a metric went while a model learned.
public final class LearningCharts {
  private LearningCharts() {}

  public static String ofRounds(Metric<?> metric, List<Round> rounds) {
    LineChart chart = new LineChart(metric.name(), "round");
    for (Round round : rounds) {
      round.validation().ifPresent(value -> chart.addPoint("validation", round.number(), value));
      round.training().ifPresent(value -> chart.addPoint("training", round.number(), value));
    }
    int sign = metric.higherIsBetter() ? -1 : 1;
    // The first of equals, as early stopping chooses.
    rounds.stream()
        .filter(round -> Double.isFinite(validated(round)))
        .min(
            Comparator.<Round>comparingDouble(round -> sign * validated(round))
                .thenComparingInt(Round::number))
        .ifPresent(
            best ->
                chart.markBest(
                    "best: round " + best.number() + ", " + Decimals.brief(validated(best)),
                    best.number(),
                    validated(best)));
    return chart.svg();
  }

  public static String ofStream(TestThenTrain run) {
    LineChart chart = new LineChart(run.metrics().getFirst().name(), "row");
    // The first rows' values swing so widely that they would flatten the rest.
    long first = Math.min(run.window(), run.rowCount()) / 10;
    for (TestThenTrain.Point point : run.curve()) {
      if (point.rows() >= first) {
        chart.addPoint("overall", point.rows(), point.overall());
        chart.addPoint("last " + run.window(), point.rows(), point.recent());
      }
    }
    run.driftRows().forEach(row -> chart.addMark("drift", row));
    return chart.svg();
  }

  private static double validated(Round round) {
    return round.validation().orElse(Double.NaN);
  }
}
