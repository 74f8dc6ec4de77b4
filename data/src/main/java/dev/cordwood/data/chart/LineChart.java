package dev.cordwood.data.chart;

import dev.cordwood.data.support.Decimals;
import dev.cordwood.data.support.Printable;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/// Up to four lines over a count, such as rounds or rows, as SVG.
public final class LineChart {
  // In pixels.
  private static final int LEFT = 100;
  private static final int TOP = 60;
  private static final int WIDTH = 560;
  private static final int HEIGHT = 300;
  private static final int KEY_WIDTH = 16;

  private static final int TICKS = 5;
  private static final List<String> COLOURS = List.of(Svg.BROWN, "#6f8fa8", "#5f8f5a", "#555555");
  private static final String MARK_COLOUR = "#d9534f";

  private record Point(long x, double y) {}

  private final String title;
  private final Map<String, List<Point>> lines = new LinkedHashMap<>();
  private final Map<String, List<Long>> marks = new LinkedHashMap<>();

  public LineChart(String title) {
    this.title = title;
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

  public String svg() {
    Svg svg = new Svg(LEFT + WIDTH + 3 * Svg.MARGIN, TOP + HEIGHT + 50, Printable.of(title));
    if (!lines.isEmpty()) {
      new Drawing(svg).draw();
    }
    return svg.finish();
  }

  private final class Drawing {
    private final Svg svg;
    private final long first;
    private final long length;
    private final double low;
    private final double span;
    private int keyLeft = LEFT;

    Drawing(Svg svg) {
      List<Point> points = lines.values().stream().flatMap(List::stream).toList();
      LongSummaryStatistics xs = points.stream().mapToLong(Point::x).summaryStatistics();
      marks.values().forEach(places -> places.forEach(xs::accept));
      DoubleSummaryStatistics ys = points.stream().mapToDouble(Point::y).summaryStatistics();
      this.svg = svg;
      this.first = xs.getMin();
      this.length = xs.getMax() - first;
      this.low = ys.getMin();
      this.span = ys.getMax() > low ? ys.getMax() - low : 1;
    }

    void draw() {
      for (int tick = 0; tick <= TICKS; tick++) {
        double value = low + span * tick / TICKS;
        svg.line(LEFT + "," + y(value) + " " + (LEFT + WIDTH) + "," + y(value), "#dddddd", 1);
        svg.label(Decimals.brief(value), LEFT - Svg.CHAR_WIDTH, y(value) + 4, "end");
        long count = Math.max(first, first - 1 + (length + 1) * tick / TICKS);
        svg.label(Long.toString(count), x(count), TOP + HEIGHT + 26, "middle");
      }
      Iterator<String> colours = COLOURS.iterator();
      lines.forEach((name, points) -> drawLine(name, points, colours.next()));
      marks.forEach(this::drawMarks);
    }

    private void drawLine(String name, List<Point> points, String colour) {
      List<String> pairs = points.stream().map(point -> x(point.x) + "," + y(point.y)).toList();
      // The first point twice, so that a lone one shows as a dot.
      svg.line(pairs.getFirst() + " " + String.join(" ", pairs), colour, 2);
      drawKey(name, colour);
    }

    private void drawMarks(String kind, List<Long> places) {
      places.stream()
          .mapToInt(this::x)
          .distinct()
          .forEach(x -> svg.rectangle(x, TOP + HEIGHT + 2, 1, 8, MARK_COLOUR));
      drawKey(kind, MARK_COLOUR);
    }

    private void drawKey(String name, String colour) {
      svg.rectangle(keyLeft, TOP - 22, KEY_WIDTH, 3, colour);
      svg.label(Printable.of(name), keyLeft + KEY_WIDTH + 6, TOP - 16, "start");
      keyLeft += 2 * KEY_WIDTH + 6 + name.length() * Svg.CHAR_WIDTH;
    }

    private int x(long count) {
      return LEFT + (int) (WIDTH * (count - first) / Math.max(1, length));
    }

    private int y(double value) {
      return TOP + HEIGHT - (int) Math.round(HEIGHT * (value - low) / span);
    }
  }
}
