package dev.cordwood.data.chart;

import dev.cordwood.data.chart.Svg.Place;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A few lines of a measure over a count, such as rounds or rows, as SVG.
public final class LineChart {
  private static final int HEIGHT = 300;

  private record Point(long x, double y) {}

  private record Best(String text, Point point) {}

  private final String measure;
  private final String count;
  private final Map<String, List<Point>> lines = new LinkedHashMap<>();
  private final Map<String, List<Long>> marks = new LinkedHashMap<>();
  private @Nullable Best best;

  /// Such as `rmse` and `round`.
  public LineChart(String measure, String count) {
    this.measure = Svg.shorten(measure);
    this.count = count;
  }

  /// Extends the line of that name. A value that is not finite is left out.
  public void addPoint(String line, long x, double y) {
    if (Double.isFinite(y)) {
      lines.computeIfAbsent(line, key -> new ArrayList<>()).add(new Point(x, y));
    }
  }

  /// Notes an event with a tick on the axis.
  public void addMark(String kind, long x) {
    marks.computeIfAbsent(kind, key -> new ArrayList<>()).add(x);
  }

  /// Singles out a point of one of the lines.
  void markBest(String text, long x, double y) {
    best = new Best(text, new Point(x, y));
  }

  public String svg() {
    String title = measure + " by " + count;
    if (lines.isEmpty()) {
      return new Svg(title + ": no values").text();
    }
    List<Point> points = lines.values().stream().flatMap(List::stream).toList();
    LongSummaryStatistics xs = points.stream().mapToLong(Point::x).summaryStatistics();
    marks.values().forEach(places -> places.forEach(xs::accept));
    Plot plot =
        new Plot(
            title,
            Axis.ofCounts(count, xs.getMin(), xs.getMax()),
            Axis.around(measure, points.stream().mapToDouble(Point::y)),
            Plot.WIDE,
            HEIGHT);
    Iterator<String> colours = Palette.SERIES.iterator();
    lines.forEach(
        (name, line) -> {
          String colour = colours.next();
          plot.line(line.stream().map(point -> place(point, plot)).toList(), colour);
          plot.key(name, colour);
        });
    marks.forEach((kind, places) -> drawMarks(plot, kind, places, colours.next()));
    if (best != null) {
      plot.guideUp((double) best.point.x);
      plot.svg.dots(List.of(place(best.point, plot)), Palette.GUIDE, 4, 1);
      plot.guideKey(best.text);
    }
    return plot.svg.text();
  }

  private static void drawMarks(Plot plot, String kind, List<Long> places, String colour) {
    places.stream()
        .map(x -> plot.foot(x.doubleValue()))
        .map(foot -> new Place(Math.rint(foot.x()), foot.y()))
        .distinct()
        .forEach(foot -> plot.svg.rectangle(foot.x() - 1, foot.y() - 12, 2, 12, colour));
    plot.key(kind, colour);
  }

  private static Place place(Point point, Plot plot) {
    return plot.at((double) point.x, point.y);
  }
}
