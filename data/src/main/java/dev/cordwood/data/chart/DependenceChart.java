package dev.cordwood.data.chart;

import dev.cordwood.data.PartialDependence;
import dev.cordwood.data.PartialDependence.Kind;
import dev.cordwood.data.PartialDependence.Point;
import dev.cordwood.data.chart.Svg.Place;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/// Features' partial dependence: a line over numbers or dates, or a row for each category.
public final class DependenceChart {
  public static final int MAX_CATEGORIES = 30;

  private static final int WIDTH = 460;
  private static final int HEIGHT = 260;
  private static final int ROW_HEIGHT = 22;

  /// Up to here, each value gets a dot.
  private static final int FEW_POINTS = 15;

  private final List<String> resultNames;

  /// The results that are drawn: all, or those that vary most.
  private final List<Integer> results;

  /// All features share it, so that their effects can be compared.
  private final Axis means;

  private DependenceChart(List<PartialDependence> features) {
    List<Point> points = features.stream().flatMap(each -> each.points().stream()).toList();
    this.resultNames = features.getFirst().resultNames();
    this.results =
        IntStream.range(0, resultNames.size())
            .boxed()
            .sorted(Comparator.comparingDouble(result -> -spread(points, result)))
            .limit(Palette.SERIES.size())
            .sorted()
            .toList();
    this.means =
        Axis.around(
            results.size() == 1
                ? Plot.nameOf("mean prediction", resultNames.getFirst())
                : "mean prediction",
            points.stream()
                .flatMapToDouble(point -> results.stream().mapToDouble(point.means()::get)));
  }

  public static Svg of(List<PartialDependence> features) {
    if (features.stream().map(PartialDependence::resultNames).distinct().count() != 1) {
      throw new IllegalArgumentException("a chart takes one or more features, all of one model");
    }
    DependenceChart chart = new DependenceChart(features);
    return Svg.grid(features.stream().map(chart::draw).toList(), 2);
  }

  private Svg draw(PartialDependence dependence) {
    String title = "Partial dependence on " + Svg.shorten(dependence.feature());
    boolean hasValues = dependence.points().stream().anyMatch(point -> !isMissing(point));
    Plot plot =
        dependence.kind() == Kind.CATEGORY || !hasValues
            ? rows(dependence, title)
            : lines(dependence, title);
    if (results.size() > 1) {
      results.forEach(result -> plot.key(Svg.shorten(resultNames.get(result)), colourOf(result)));
    }
    if (results.size() < resultNames.size()) {
      plot.note("the " + results.size() + " of " + resultNames.size() + " that vary most");
    }
    return plot.svg;
  }

  private Plot lines(PartialDependence dependence, String title) {
    List<Point> known = dependence.points().stream().filter(point -> !isMissing(point)).toList();
    String name = Svg.shorten(dependence.feature());
    Plot plot =
        new Plot(
            title,
            dependence.kind() == Kind.DATE
                ? DateAxis.between(name, known.getFirst().value(), known.getLast().value())
                : Axis.around(name, known.stream().mapToDouble(Point::value)),
            means,
            WIDTH,
            HEIGHT);
    // The values are quantiles, so these show where the rows are.
    for (Point point : known) {
      Place foot = plot.foot(point.value());
      plot.svg.rectangle(foot.x() - 0.5, foot.y() - 6, 1, 6, Palette.GUIDE);
    }
    Point last = dependence.points().getLast();
    for (int result : results) {
      List<Place> places =
          known.stream()
              .filter(point -> Double.isFinite(point.means().get(result)))
              .map(point -> plot.at(point.value(), point.means().get(result)))
              .toList();
      plot.line(places, colourOf(result));
      if (known.size() <= FEW_POINTS) {
        plot.svg.dots(places, colourOf(result), 3, 1);
      }
    }
    if (isMissing(last)) {
      drawMissing(last, plot);
    }
    return plot;
  }

  private Plot rows(PartialDependence dependence, String title) {
    List<Point> points =
        dependence.points().stream()
            .sorted(Comparator.comparingDouble(point -> -point.means().get(results.getFirst())))
            .toList();
    Plot plot =
        new Plot(
            title,
            means,
            Axis.ofRows(points.stream().map(Point::label).toList()),
            WIDTH,
            points.size() * ROW_HEIGHT);
    for (int result : results) {
      List<Place> places =
          IntStream.range(0, points.size())
              .filter(row -> Double.isFinite(points.get(row).means().get(result)))
              .mapToObj(row -> plot.at(points.get(row).means().get(result), row))
              .toList();
      plot.svg.dots(places, colourOf(result), 4.5, 0.9);
    }
    if (points.stream().filter(point -> !isMissing(point)).count() == MAX_CATEGORIES) {
      plot.note("the " + MAX_CATEGORIES + " most frequent categories");
    }
    return plot;
  }

  /// Beside the plot, since it has no place on the axis.
  private void drawMissing(Point missing, Plot plot) {
    Place foot = plot.aside("missing");
    for (int result : results) {
      double mean = missing.means().get(result);
      if (Double.isFinite(mean)) {
        plot.svg.dots(List.of(new Place(foot.x(), plot.at(0, mean).y())), colourOf(result), 3.5, 1);
      }
    }
  }

  private String colourOf(int result) {
    return Palette.SERIES.get(results.indexOf(result));
  }

  private static double spread(List<Point> points, int result) {
    DoubleSummaryStatistics range =
        points.stream().mapToDouble(point -> point.means().get(result)).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  private static boolean isMissing(Point point) {
    return Double.isNaN(point.value());
  }
}
