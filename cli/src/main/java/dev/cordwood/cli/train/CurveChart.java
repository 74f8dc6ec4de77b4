package dev.cordwood.cli.train;

import dev.cordwood.data.chart.LearningCharts;
import dev.cordwood.trainer.gbdt.Round;
import dev.cordwood.trainer.support.MetricChoice;
import java.util.List;

/// The learning curve of a run, as SVG.
final class CurveChart {
  private CurveChart() {}

  static String svg(String metric, List<Round> rounds) {
    return LearningCharts.ofRounds(MetricChoice.named(metric), rounds);
  }
}
