package dev.cordwood.cli.train;

import dev.cordwood.data.chart.LineChart;
import dev.cordwood.trainer.gbdt.Round;
import java.util.List;

/// The learning curve of a run, as SVG.
final class CurveChart {
  private CurveChart() {}

  static String svg(String metric, List<Round> rounds) {
    LineChart chart = new LineChart(metric + " by round");
    for (Round round : rounds) {
      round.validation().ifPresent(value -> chart.addPoint("validation", round.number(), value));
      round.training().ifPresent(value -> chart.addPoint("training", round.number(), value));
    }
    return chart.svg();
  }
}
