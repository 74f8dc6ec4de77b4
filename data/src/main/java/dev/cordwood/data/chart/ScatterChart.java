package dev.cordwood.data.chart;

import dev.cordwood.trainer.Schema;
import java.util.Comparator;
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

  private static final int HEIGHT = 420;

  private record Direction(String name, ToDoubleFunction<double[]> position) {}

  private record Plane(Direction across, Direction up) {}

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
    Plot plot = new Plot(title, axis(axes.across), axis(axes.up), Plot.WIDE, HEIGHT);

    // Large groups first, so that they hide no small one.
    List<GroupSample.Group> bySize =
        sample.groups().stream()
            .sorted(Comparator.comparingLong(GroupSample.Group::rowCount).reversed())
            .toList();
    Map<Integer, String> colours = drawKey(plot, bySize, groupName);
    for (GroupSample.Group group : bySize) {
      List<Svg.Place> places =
          group.rows().stream()
              .map(
                  row ->
                      plot.at(
                          axes.across.position.applyAsDouble(row),
                          axes.up.position.applyAsDouble(row)))
              .toList();
      if (!places.isEmpty()) {
        plot.svg.dots(places, colours.getOrDefault(group.number(), Palette.GREY), 2.5, 0.8);
      }
    }
    return plot.svg.text();
  }

  private static Direction component(PrincipalComponents components, int index) {
    return new Direction(
        String.format(
            Locale.ROOT,
            "component %d (%.0f%% of the variance)",
            index + 1,
            100 * components.varianceShare(index)),
        row -> components.project(row, index));
  }

  private static Direction feature(Schema schema, int feature) {
    List<String> names = schema.featureNames();
    return new Direction(
        names.isEmpty() ? "feature " + (feature + 1) : Svg.shorten(names.get(feature)),
        row -> row[feature]);
  }

  private Axis axis(Direction direction) {
    return Axis.around(
        direction.name,
        sample.groups().stream()
            .flatMap(group -> group.rows().stream())
            .mapToDouble(direction.position));
  }

  /// Returns the colours of the groups that have one of their own.
  private Map<Integer, String> drawKey(
      Plot plot, List<GroupSample.Group> bySize, IntFunction<String> groupName) {
    List<GroupSample.Group> named =
        bySize.stream()
            .limit(Palette.SERIES.size())
            .sorted(Comparator.comparingInt(GroupSample.Group::number))
            .toList();
    Map<Integer, String> colours = new HashMap<>();
    long total = bySize.stream().mapToLong(GroupSample.Group::rowCount).sum();
    long unnamed = total;
    for (GroupSample.Group group : named) {
      if (group.number() >= 0) {
        colours.put(group.number(), Palette.SERIES.get(colours.size()));
      }
      String colour = colours.getOrDefault(group.number(), Palette.GREY);
      plot.key(
          Svg.shorten(groupName.apply(group.number())) + " (" + group.rowCount() + ")", colour);
      unnamed -= group.rowCount();
    }
    if (unnamed > 0) {
      plot.key((bySize.size() - named.size()) + " more (" + unnamed + ")", Palette.GREY);
    }
    if (sample.keptCount() < total) {
      plot.note(sample.keptCount() + " of " + total + " rows drawn");
    }
    return colours;
  }
}
