package dev.cordwood.data.chart;

import dev.cordwood.data.support.Decimals;
import dev.cordwood.data.support.Printable;
import dev.cordwood.trainer.Schema;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/// Rows as points coloured by a group number, as SVG. It takes any number of rows and draws a
/// sample of them, in which small groups stay whole.
public final class ScatterChart {
  static final int MAX_POINTS = 4000;

  // In pixels.
  private static final int LEFT = 100;
  private static final int TOP = 70;
  private static final int WIDTH = 560;
  private static final int HEIGHT = 420;
  private static final int LEGEND_LEFT = LEFT + WIDTH + 2 * Svg.MARGIN;
  private static final int LINE = 20;
  private static final int DOT = 5;

  private static final int TICKS = 4;
  private static final int MAX_NAME_LENGTH = 30;
  private static final String GREY = "#b0b0b0";
  private static final List<String> COLOURS =
      List.of(
          "#3b75af", "#d9542b", "#3f9b54", "#8e62b5", "#e0a818", "#2fb1bd", "#d66fb0", Svg.BROWN,
          "#9bbb3c", "#26324d");

  private record Axis(String name, ToDoubleFunction<double[]> position) {}

  private record Plane(Axis across, Axis up) {}

  /// An axis with the range of the points on it.
  private record Scale(Axis axis, double low, double high) {
    double share(double[] row) {
      // Halved, so that the widest range does not overflow.
      double value = axis.position.applyAsDouble(row);
      return high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5;
    }

    String tick(double share) {
      return Decimals.brief(low * (1 - share) + high * share);
    }
  }

  private final GroupSample sample = new GroupSample(MAX_POINTS);
  private final Function<GroupSample, Plane> plane;

  private ScatterChart(Function<GroupSample, Plane> plane) {
    this.plane = plane;
  }

  /// Places rows by the first two principal components of their standardised features. Rows of two
  /// features are drawn as they are.
  public static ScatterChart ofPrincipalComponents(Schema schema) {
    return schema.featureCount() <= 2
        ? ofFeatures(schema, 0, schema.featureCount() - 1)
        : new ScatterChart(
            sample -> {
              PrincipalComponents components = new PrincipalComponents(sample, 2);
              return new Plane(component(components, 0), component(components, 1));
            });
  }

  /// Places rows by two of their features, counted from 0.
  public static ScatterChart ofFeatures(Schema schema, int across, int up) {
    Plane plane = new Plane(feature(schema, across), feature(schema, up));
    return new ScatterChart(unused -> plane);
  }

  /// Takes a row of finite values, which is copied if it is kept. Groups get their colours in the
  /// order of their numbers; a negative group is grey, and so are the smallest of too many.
  public void add(double[] row, int group) {
    sample.add(row, group);
  }

  /// The picture of the rows so far, of which there must be one.
  public String svg(String title, IntFunction<String> groupName) {
    Plane axes = plane.apply(sample);
    Scale across = scale(axes.across);
    Scale up = scale(axes.up);
    Svg svg =
        new Svg(
            LEGEND_LEFT + (MAX_NAME_LENGTH + 14) * Svg.CHAR_WIDTH,
            TOP + HEIGHT + 3 * LINE,
            Printable.of(title));
    drawAxes(svg, across, up);

    // Large groups first, so that they hide no small one.
    List<GroupSample.Group> bySize =
        sample.groups().stream()
            .sorted(Comparator.comparingLong(GroupSample.Group::rowCount).reversed())
            .toList();
    Map<Integer, String> colours = drawLegend(svg, bySize, groupName);
    for (GroupSample.Group group : bySize) {
      for (double[] row : group.rows()) {
        String point = x(across.share(row)) + "," + y(up.share(row));
        svg.line(point + " " + point, colours.getOrDefault(group.number(), GREY), DOT);
      }
    }
    return svg.finish();
  }

  private static Axis component(PrincipalComponents components, int index) {
    return new Axis(
        String.format(
            Locale.ROOT,
            "component %d (%.0f%% of the variance)",
            index + 1,
            100 * components.varianceShare(index)),
        row -> components.project(row, index));
  }

  private static Axis feature(Schema schema, int feature) {
    List<String> names = schema.featureNames();
    return new Axis(
        names.isEmpty() ? "feature " + (feature + 1) : shorten(names.get(feature)),
        row -> row[feature]);
  }

  private Scale scale(Axis axis) {
    DoubleSummaryStatistics values =
        sample.groups().stream()
            .flatMap(group -> group.rows().stream())
            .mapToDouble(axis.position)
            .summaryStatistics();
    return new Scale(axis, values.getMin(), values.getMax());
  }

  private static void drawAxes(Svg svg, Scale across, Scale up) {
    for (int tick = 0; tick <= TICKS; tick++) {
      double share = (double) tick / TICKS;
      svg.line(x(0) + "," + y(share) + " " + x(1) + "," + y(share), "#e6e6e6", 1);
      svg.line(x(share) + "," + y(0) + " " + x(share) + "," + y(1), "#e6e6e6", 1);
      svg.label(up.tick(share), LEFT - Svg.CHAR_WIDTH, y(share) + 4, "end");
      svg.label(across.tick(share), x(share), y(0) + LINE, "middle");
    }
    svg.label(up.axis.name, Svg.MARGIN, TOP - Svg.MARGIN, "start");
    svg.label(across.axis.name, x(0.5), y(0) + 2 * LINE + 4, "middle");
  }

  /// Returns the colours of the groups that have one of their own.
  private Map<Integer, String> drawLegend(
      Svg svg, List<GroupSample.Group> bySize, IntFunction<String> groupName) {
    List<GroupSample.Group> named =
        bySize.stream()
            .limit(COLOURS.size())
            .sorted(Comparator.comparingInt(GroupSample.Group::number))
            .toList();
    Map<Integer, String> colours = new HashMap<>();
    long total = bySize.stream().mapToLong(GroupSample.Group::rowCount).sum();
    long unnamed = total;
    int line = 0;
    for (GroupSample.Group group : named) {
      if (group.number() >= 0) {
        colours.put(group.number(), COLOURS.get(colours.size()));
      }
      String colour = colours.getOrDefault(group.number(), GREY);
      drawEntry(svg, line++, colour, shorten(groupName.apply(group.number())), group.rowCount());
      unnamed -= group.rowCount();
    }
    if (unnamed > 0) {
      drawEntry(svg, line++, GREY, (bySize.size() - named.size()) + " more", unnamed);
    }
    if (sample.keptCount() < total) {
      String note = sample.keptCount() + " of " + total + " rows drawn";
      svg.label(note, LEGEND_LEFT, TOP + LINE * (line + 1), "start");
    }
    return colours;
  }

  private static void drawEntry(Svg svg, int line, String colour, String name, long rowCount) {
    svg.rectangle(LEGEND_LEFT, TOP + LINE * line, 10, 10, colour);
    svg.label(name + " (" + rowCount + ")", LEGEND_LEFT + 16, TOP + LINE * line + 10, "start");
  }

  private static String shorten(String name) {
    return Printable.of(
        name.length() > MAX_NAME_LENGTH ? name.substring(0, MAX_NAME_LENGTH - 1) + "…" : name);
  }

  private static int x(double share) {
    return LEFT + (int) Math.round(WIDTH * share);
  }

  private static int y(double share) {
    return TOP + HEIGHT - (int) Math.round(HEIGHT * share);
  }
}
