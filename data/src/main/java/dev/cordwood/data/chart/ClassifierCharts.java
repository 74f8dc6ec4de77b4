package dev.cordwood.data.chart;

import dev.cordwood.data.chart.Svg.Place;
import dev.cordwood.trainer.metric.ScoreCurves;
import dev.cordwood.trainer.metric.ScoreCurves.Bin;
import dev.cordwood.trainer.metric.ScoreCurves.Point;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/// ROC, precision-recall and calibration charts, with a line for each of some named curves.
public final class ClassifierCharts {
  public static final int MAX_CURVES = Palette.SERIES.size();

  private static final int BINS = 10;

  @FunctionalInterface
  private interface Drawing {
    /// Returns what the key says after the curve's name.
    String draw(ScoreCurves curves, String colour);
  }

  private ClassifierCharts() {}

  public static Svg roc(Map<String, ScoreCurves> named) {
    Plot plot = square("ROC curve", "false positive rate", "true positive rate");
    plot.svg.dashes(plot.at(0, 0), plot.at(1, 1), Palette.GUIDE);
    drawEach(
        named,
        plot,
        (curves, colour) -> {
          double area = curves.auc();
          if (Double.isNaN(area)) {
            return ": needs both classes";
          }
          List<Place> places = new ArrayList<>(List.of(plot.at(0, 0)));
          curves.points().forEach(at -> places.add(plot.at(at.falsePositiveRate(), at.recall())));
          plot.line(places, colour);
          return String.format(Locale.ROOT, ": AUC %.3f", area);
        });
    plot.guideKey("chance");
    return plot.svg;
  }

  public static Svg precisionRecall(Map<String, ScoreCurves> named) {
    Plot plot = square("Precision-recall curve", "recall", "precision");
    drawEach(
        named,
        plot,
        (curves, colour) -> {
          double area = curves.averagePrecision();
          if (Double.isNaN(area)) {
            return ": has no rows";
          }
          // In steps, so that the area below the line is the average precision.
          List<Place> places = new ArrayList<>();
          double recall = 0;
          for (Point point : curves.points()) {
            if (point.recall() > recall) {
              places.add(plot.at(recall, point.precision()));
              places.add(plot.at(point.recall(), point.precision()));
              recall = point.recall();
            }
          }
          plot.line(places, colour);
          return String.format(Locale.ROOT, ": AP %.3f", area);
        });
    List<Point> points = named.values().iterator().next().points();
    if (named.size() == 1 && !points.isEmpty()) {
      plot.guideAcross(points.getLast().precision());
      plot.guideKey("chance");
    }
    return plot.svg;
  }

  public static Svg calibration(Map<String, ScoreCurves> named) {
    Plot plot = square("Calibration", "mean predicted probability", "observed share");
    plot.svg.dashes(plot.at(0, 0), plot.at(1, 1), Palette.GUIDE);
    drawEach(
        named,
        plot,
        (curves, colour) -> {
          List<Bin> bins = curves.calibration(BINS);
          double total = bins.stream().mapToDouble(Bin::weight).sum();
          plot.line(bins.stream().map(bin -> place(bin, plot)).toList(), colour);
          for (Bin bin : bins) {
            double radius = Math.max(2, 8 * Math.sqrt(bin.weight() / total));
            plot.svg.dots(List.of(place(bin, plot)), colour, radius, 0.7);
          }
          return "";
        });
    plot.guideKey("calibrated");
    plot.note("a dot's area shows its rows");
    return plot.svg;
  }

  private static Place place(Bin bin, Plot plot) {
    return plot.at(bin.meanPrediction(), bin.positiveShare());
  }

  private static Plot square(String title, String across, String up) {
    return new Plot(title, Axis.ofShares(across), Axis.ofShares(up), Plot.SQUARE, Plot.SQUARE);
  }

  private static void drawEach(Map<String, ScoreCurves> named, Plot plot, Drawing drawing) {
    if (named.isEmpty() || named.size() > MAX_CURVES) {
      throw new IllegalArgumentException(
          "a chart takes 1 to " + MAX_CURVES + " curves, not " + named.size());
    }
    Iterator<String> colours = Palette.SERIES.iterator();
    named.forEach(
        (name, curves) -> {
          String colour = colours.next();
          String shown = name.matches("-?[\\d.]+") ? "class " + name : name;
          plot.key(Svg.shorten(shown) + drawing.draw(curves, colour), colour);
        });
  }
}
