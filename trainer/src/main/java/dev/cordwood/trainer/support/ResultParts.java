package dev.cordwood.trainer.support;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.trainer.metric.Metric;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/// Which of a row's results each metric takes, where a model says several things of one target. All
/// arrays are row-major.
///
/// @param quantiles those that the results are, if there are several
/// @param hasIntervals whether the results are a prediction and the two ends of its interval
public record ResultParts(List<Double> quantiles, boolean hasIntervals) {
  /// Every metric takes all results.
  public static final ResultParts WHOLE = new ResultParts(List.of(), false);

  private static final int INTERVAL_WIDTH = 3;

  /// `hasIntervals` tells whether the forest is scored for [dev.cordwood.engine.Output#INTERVAL].
  public static ResultParts of(Forest forest, boolean hasIntervals) {
    return new ResultParts(ForestAccess.modelOf(forest).metadata().quantiles(), hasIntervals);
  }

  /// Whether a metric is one of intervals.
  public static boolean takesEnds(Metric<?> metric) {
    return metric.name().equals("interval-coverage") || metric.name().equals("interval-width");
  }

  /// Of several quantiles, a pinball loss takes its own, and a metric of one value the median.
  public float[] forMetric(Metric<?> metric, float[] results) {
    String name = metric.name();
    if (hasIntervals) {
      return takesEnds(metric) ? columns(results, INTERVAL_WIDTH, 1, 2) : central(results);
    }
    if (quantiles.contains(0.5) && name.matches("rmse|mae|r2|(poisson|gamma|tweedie)-deviance.*")) {
      return central(results);
    }
    int own = quantiles.stream().map(quantile -> "pinball@" + quantile).toList().indexOf(name);
    return own < 0 ? results : columns(results, quantiles.size(), own, 1);
  }

  /// The predictions without their intervals, or the quantile that is nearest to the median.
  public float[] central(float[] results) {
    if (hasIntervals) {
      return columns(results, INTERVAL_WIDTH, 0, 1);
    }
    return IntStream.range(0, quantiles.size())
        .boxed()
        .min(Comparator.comparingDouble(index -> Math.abs(quantiles.get(index) - 0.5)))
        .map(index -> columns(results, quantiles.size(), index, 1))
        .orElse(results);
  }

  private static float[] columns(float[] results, int width, int first, int count) {
    float[] chosen = new float[results.length / width * count];
    for (int i = 0; i < chosen.length; i++) {
      chosen[i] = results[i / count * width + first + i % count];
    }
    return chosen;
  }
}
