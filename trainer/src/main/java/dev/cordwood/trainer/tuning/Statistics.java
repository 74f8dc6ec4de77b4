package dev.cordwood.trainer.tuning;

import java.util.List;

/// Summaries of the folds' scores, which leave out those that have no value.
final class Statistics {
  private Statistics() {}

  /// NaN if there are none.
  static double mean(List<Double> scores) {
    List<Double> known = known(scores);
    return known.stream().reduce(0.0, Double::sum) / known.size();
  }

  /// The sample standard deviation; NaN if there are fewer than two.
  static double deviation(List<Double> scores) {
    List<Double> known = known(scores);
    double mean = mean(known);
    double squares =
        known.stream().map(score -> (score - mean) * (score - mean)).reduce(0.0, Double::sum);
    return known.size() < 2 ? Double.NaN : Math.sqrt(squares / (known.size() - 1));
  }

  private static List<Double> known(List<Double> scores) {
    return scores.stream().filter(score -> !score.isNaN()).toList();
  }
}
