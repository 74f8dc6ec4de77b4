package dev.cordwood.data.chart;

import dev.cordwood.data.Measurements.Residual;
import dev.cordwood.data.chart.Svg.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/// A regression's residuals: against the predictions, and as a histogram.
public final class ResidualCharts {
  private static final String RESIDUAL = "target minus prediction";
  private static final int WIDTH = 420;

  private static final int MAX_BARS = 40;

  private ResidualCharts() {}

  /// `residuals` are a sample of `count`.
  public static Svg of(List<Residual> residuals, long count) {
    List<String> targets = residuals.stream().map(Residual::target).distinct().sorted().toList();
    Axis errors =
        Axis.around(
            RESIDUAL,
            DoubleStream.concat(
                DoubleStream.of(0), residuals.stream().mapToDouble(Residual::value)));
    Plot scatter =
        new Plot(
            "Residuals by prediction",
            Axis.around("prediction", residuals.stream().mapToDouble(Residual::prediction)),
            errors,
            WIDTH,
            Plot.SQUARE);
    for (int i = 0; i < targets.size(); i++) {
      String target = targets.get(i);
      String colour = i < Palette.SERIES.size() ? Palette.SERIES.get(i) : Palette.GREY;
      List<Place> places =
          residuals.stream()
              .filter(each -> each.target().equals(target))
              .map(each -> scatter.at(each.prediction(), each.value()))
              .toList();
      scatter.svg.dots(places, colour, 2.5, residuals.size() > 200 ? 0.4 : 0.8);
      if (targets.size() > 1 && i < Palette.SERIES.size()) {
        scatter.key(Svg.shorten(target), colour);
      }
    }
    scatter.guideAcross(0);
    if (residuals.size() < count) {
      scatter.note(String.format(Locale.ROOT, "%,d of %,d drawn", residuals.size(), count));
    }
    return Svg.grid(List.of(scatter.svg, histogram(residuals, errors)), 2);
  }

  private static Svg histogram(List<Residual> residuals, Axis errors) {
    // Ticks fall between bars.
    int steps = Math.max(1, errors.ticks().size() - 1);
    int bars = steps * (steps * 10 <= MAX_BARS ? 10 : 5);
    double[] shares = new double[bars];
    for (Residual residual : residuals) {
      shares[Math.min(bars - 1, (int) (errors.share(residual.value()) * bars))] +=
          1.0 / residuals.size();
    }
    Plot plot =
        new Plot(
            "Distribution of residuals",
            errors,
            Axis.around(
                "share of rows",
                DoubleStream.of(0, Math.min(1, Arrays.stream(shares).max().orElse(1)))),
            WIDTH,
            Plot.SQUARE);
    Place corner = plot.foot(errors.low());
    double barWidth = (double) WIDTH / bars;
    for (int bar = 0; bar < bars; bar++) {
      if (shares[bar] > 0) {
        // A lone outlier must still show.
        double height = Math.max(1.5, corner.y() - plot.at(0, shares[bar]).y());
        plot.svg.rectangle(
            corner.x() + bar * barWidth + 0.5,
            corner.y() - height,
            barWidth - 1,
            height,
            Palette.SERIES.getFirst());
      }
    }
    plot.guideUp(0);
    return plot.svg;
  }
}
