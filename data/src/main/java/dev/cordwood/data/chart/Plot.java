package dev.cordwood.data.chart;

import dev.cordwood.data.chart.Svg.Anchor;
import dev.cordwood.data.chart.Svg.Place;
import java.util.ArrayList;
import java.util.List;

/// A picture with a title, two axes and their grid, and a key below them.
final class Plot {
  static final int WIDE = 560;
  static final int SQUARE = 320;

  // In pixels.
  private static final int TOP = 46;
  private static final int LINE = 20;
  private static final int SWATCH = 14;

  /// A line leaves out the points that are nearer than this to the one before.
  private static final double MIN_STEP = 0.5;

  final Svg svg;

  private final Axis across;
  private final Axis up;
  private final int left;
  private final int width;
  private final int height;

  /// Where the key's next entry starts.
  private int keyLeft;

  private int keyLine;

  Plot(String title, Axis across, Axis up, int width, int height) {
    this.svg = new Svg(title);
    this.across = across;
    this.up = up;
    this.width = width;
    this.height = height;
    int beside = (up.name().isEmpty() ? 0 : LINE + 4) + up.widestLabel() + Svg.CHAR_WIDTH;
    this.left = Svg.MARGIN + Math.max(beside, across.widestLabel() / 2);
    this.keyLeft = left;
    drawAxes();
  }

  /// What an axis shows of one output, which may have no name of its own.
  static String nameOf(String measure, String output) {
    return output.equals("prediction") ? measure : measure + " (" + Svg.shorten(output) + ")";
  }

  Place at(double x, double y) {
    return new Place(left + width * across.share(x), TOP + height * (1 - up.share(y)));
  }

  /// The bottom of the plot, below a value.
  Place foot(double x) {
    return at(x, up.low());
  }

  /// A lone place shows as a dot.
  void line(List<Place> places, String colour) {
    List<Place> drawn = new ArrayList<>();
    for (Place place : places) {
      if (drawn.isEmpty()
          || Math.hypot(place.x() - drawn.getLast().x(), place.y() - drawn.getLast().y())
              >= MIN_STEP) {
        drawn.add(place);
      }
    }
    if (drawn.size() > 1) {
      svg.line(drawn, colour, 2);
    } else {
      svg.dots(drawn, colour, 3, 1);
    }
  }

  /// Draws a labelled grid line to the right of the plot, and returns its foot.
  Place aside(String label) {
    Place foot =
        new Place(
            left + width + (across.widestLabel() + Svg.widthOf(label)) / 2.0 + LINE, TOP + height);
    svg.line(List.of(foot, new Place(foot.x(), TOP)), Palette.GRID, 1);
    svg.label(label, foot.x(), foot.y() + LINE, Anchor.MIDDLE);
    return foot;
  }

  void guideAcross(double y) {
    svg.dashes(at(across.low(), y), at(across.high(), y), Palette.GUIDE);
  }

  void guideUp(double x) {
    svg.dashes(at(x, up.low()), at(x, up.high()), Palette.GUIDE);
  }

  void key(String text, String colour) {
    Place start = nextEntry(SWATCH + 6 + Svg.widthOf(text));
    svg.rectangle(start.x(), start.y() - 10, SWATCH, 10, colour);
    svg.label(text, start.x() + SWATCH + 6, start.y(), Anchor.START);
  }

  void guideKey(String text) {
    Place start = nextEntry(SWATCH + 6 + Svg.widthOf(text));
    double middle = start.y() - 4;
    svg.dashes(new Place(start.x(), middle), new Place(start.x() + SWATCH, middle), Palette.GUIDE);
    svg.label(text, start.x() + SWATCH + 6, start.y(), Anchor.START);
  }

  void rampKey(String low, String high, List<String> colours) {
    int ramp = colours.size() * SWATCH;
    Place start = nextEntry(Svg.widthOf(low + high) + ramp + 12);
    double x = start.x() + Svg.widthOf(low) + 6;
    svg.label(low, start.x(), start.y(), Anchor.START);
    for (int i = 0; i < colours.size(); i++) {
      svg.rectangle(x + i * SWATCH, start.y() - 10, SWATCH, 10, colours.get(i));
    }
    svg.label(high, x + ramp + 6, start.y(), Anchor.START);
  }

  void note(String text) {
    Place start = nextEntry(Svg.widthOf(text));
    svg.label(text, start.x(), start.y(), Anchor.START);
  }

  /// Entries follow each other, and wrap at the plot's right edge.
  private Place nextEntry(int entryWidth) {
    if (keyLeft > left && keyLeft + entryWidth > left + width) {
      keyLeft = left;
      keyLine++;
    }
    Place start = new Place(keyLeft, TOP + height + 8 + LINE * (3 + keyLine));
    keyLeft += entryWidth + LINE;
    return start;
  }

  private void drawAxes() {
    for (Axis.Tick tick : up.ticks()) {
      Place start = at(across.low(), tick.value());
      svg.line(List.of(start, at(across.high(), tick.value())), Palette.GRID, 1);
      svg.label(tick.label(), left - Svg.CHAR_WIDTH, start.y() + 4, Anchor.END);
    }
    double free = Double.NEGATIVE_INFINITY;
    for (Axis.Tick tick : across.ticks()) {
      Place start = foot(tick.value());
      svg.line(List.of(start, at(tick.value(), up.high())), Palette.GRID, 1);
      if (start.x() >= free) {
        svg.label(tick.label(), start.x(), start.y() + LINE, Anchor.MIDDLE);
        free = start.x() + across.widestLabel() + Svg.CHAR_WIDTH;
      }
    }
    svg.line(
        List.of(at(across.low(), up.high()), foot(across.low()), foot(across.high())),
        Palette.GREY,
        1);
    svg.label(across.name(), left + width / 2.0, TOP + height + 2 * LINE + 2, Anchor.MIDDLE);
    if (!up.name().isEmpty()) {
      svg.uprightLabel(up.name(), Svg.MARGIN + 10, TOP + height / 2.0);
    }
  }
}
