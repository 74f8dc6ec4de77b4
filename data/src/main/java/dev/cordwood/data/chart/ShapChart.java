package dev.cordwood.data.chart;

import dev.cordwood.data.ShapSummary;
import dev.cordwood.data.ShapSummary.Dot;
import dev.cordwood.data.ShapSummary.Feature;
import dev.cordwood.data.chart.Svg.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// The SHAP values of the most important features: a beeswarm for one output, and stacked bars for
/// several.
public final class ShapChart {
  public static final int MAX_FEATURES = 20;

  // In pixels.
  private static final int WIDTH = 500;
  private static final int SWARM_HEIGHT = 38;
  private static final int BAR_HEIGHT = 24;
  private static final int CELL = 3;

  private static final int MAX_STACK = SWARM_HEIGHT / CELL - 1;

  /// Fewer hardly stack, and get larger dots.
  private static final int FEW_ROWS = 50;

  /// The shade of a value that has no place on the ramp.
  private static final int NO_SHADE = -1;

  private ShapChart() {}

  public static Svg of(ShapSummary summary) {
    long used = summary.features().stream().filter(feature -> feature.importance() > 0).count();
    List<Feature> features =
        summary.features().stream().limit(Math.clamp(used, 1, MAX_FEATURES)).toList();
    String title =
        String.format(
            Locale.ROOT,
            "SHAP values of %,d %s: %s features",
            summary.rowCount(),
            summary.rowCount() == 1 ? "row" : "rows",
            features.size() < summary.features().size()
                ? String.format(
                    Locale.ROOT, "top %d of %,d", features.size(), summary.features().size())
                : "all");
    Axis rows = Axis.ofRows(features.stream().map(Feature::name).toList());
    return summary.outputNames().size() == 1
        ? beeswarm(title, features, rows, summary.outputNames().getFirst())
        : bars(title, features, rows, summary.outputNames());
  }

  private static Svg beeswarm(String title, List<Feature> features, Axis rows, String output) {
    List<Dot> all = features.stream().flatMap(feature -> feature.dots().stream()).toList();
    Axis across =
        Axis.around(
            Plot.nameOf("effect on the margin", output),
            DoubleStream.concat(DoubleStream.of(0), all.stream().mapToDouble(Dot::shap)));
    Plot plot = new Plot(title, across, rows, WIDTH, features.size() * SWARM_HEIGHT);
    plot.guideUp(0);
    Map<Integer, List<Place>> byShade = new TreeMap<>();
    for (int row = 0; row < features.size(); row++) {
      addSwarm(features.get(row).dots(), row, plot, byShade);
    }
    double radius = features.getFirst().dots().size() < FEW_ROWS ? 3 : 1.8;
    byShade.forEach(
        (shade, places) ->
            plot.svg.dots(
                places, shade == NO_SHADE ? Palette.GREY : Palette.RAMP.get(shade), radius, 1));
    plot.rampKey("low value", "high", Palette.RAMP);
    if (byShade.containsKey(NO_SHADE)) {
      plot.key("category or missing", Palette.GREY);
    }
    return plot.svg;
  }

  /// The dots of one narrow column are stacked. Where a feature's fullest column would not fit, all
  /// its columns are thinned alike, each keeping its mix of shades and at least one dot.
  private static void addSwarm(
      List<Dot> dots, int row, Plot plot, Map<Integer, List<Place>> byShade) {
    double[] values =
        dots.stream().mapToDouble(Dot::value).filter(Double::isFinite).sorted().toArray();
    double zero = plot.at(0, row).x();
    Map<Long, List<Integer>> columns =
        dots.stream()
            .filter(dot -> Double.isFinite(dot.shap()))
            .collect(
                Collectors.groupingBy(
                    dot -> Math.round((plot.at(dot.shap(), row).x() - zero) / CELL),
                    TreeMap::new,
                    Collectors.mapping(dot -> shade(dot.value(), values), Collectors.toList())));
    int fullest = columns.values().stream().mapToInt(List::size).max().orElse(0);
    SplittableRandom random = new SplittableRandom(row);
    columns.forEach(
        (column, shades) -> {
          List<Integer> sorted = shades.stream().sorted().toList();
          int count = Math.ceilDiv(sorted.size() * Math.min(fullest, MAX_STACK), fullest);
          List<Integer> shown = new ArrayList<>();
          for (int i = 0; i < count; i++) {
            shown.add(sorted.get((int) ((i + 0.5) * sorted.size() / count)));
          }
          Collections.shuffle(shown, random);
          for (int i = 0; i < count; i++) {
            double y = plot.at(0, row).y() + (i - (count - 1) / 2.0) * CELL;
            byShade
                .computeIfAbsent(shown.get(i), unused -> new ArrayList<>())
                .add(new Place(zero + column.doubleValue() * CELL, y));
          }
        });
  }

  /// The ramp spans the middle 90% of the sorted values, so that outliers do not bleach the rest.
  /// An end is not trimmed down to the median, which would make a sparse feature's zeros extreme.
  private static int shade(double value, double[] values) {
    if (Double.isNaN(value) || values.length == 0) {
      return NO_SHADE;
    }
    int cut = values.length / 20;
    int last = values.length - 1;
    double median = values[last / 2];
    double low = values[values[cut] < median ? cut : 0];
    double high = values[values[last - cut] > median ? last - cut : last];
    double share = high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5;
    return Math.clamp((long) (share * Palette.RAMP.size()), 0, Palette.RAMP.size() - 1);
  }

  private static Svg bars(String title, List<Feature> features, Axis rows, List<String> outputs) {
    double[] totals = new double[outputs.size()];
    features.forEach(
        feature -> Arrays.setAll(totals, i -> totals[i] + feature.meanAbsolute().get(i)));
    List<Integer> named =
        IntStream.range(0, outputs.size())
            .boxed()
            .sorted(Comparator.comparingDouble(output -> -totals[output]))
            .limit(Palette.SERIES.size())
            .sorted()
            .toList();
    Axis across =
        Axis.around(
            "mean size of the effect on each margin",
            DoubleStream.of(0, features.getFirst().importance()));
    Plot plot = new Plot(title, across, rows, WIDTH, features.size() * BAR_HEIGHT);
    for (int row = 0; row < features.size(); row++) {
      double start = 0;
      for (int i = 0; i < named.size(); i++) {
        double end = start + features.get(row).meanAbsolute().get(named.get(i));
        drawBar(plot, row, start, end, Palette.SERIES.get(i));
        start = end;
      }
      if (named.size() < outputs.size()) {
        drawBar(plot, row, start, features.get(row).importance(), Palette.GREY);
      }
    }
    for (int i = 0; i < named.size(); i++) {
      plot.key(Svg.shorten(outputs.get(named.get(i))), Palette.SERIES.get(i));
    }
    if (named.size() < outputs.size()) {
      plot.key((outputs.size() - named.size()) + " more", Palette.GREY);
    }
    return plot.svg;
  }

  private static void drawBar(Plot plot, int row, double start, double end, String colour) {
    Place from = plot.at(start, row);
    double length = Math.max(0, plot.at(end, row).x() - from.x());
    plot.svg.rectangle(from.x(), from.y() - BAR_HEIGHT / 3.0, length, BAR_HEIGHT * 2 / 3.0, colour);
  }
}
