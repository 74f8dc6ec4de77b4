package dev.cordwood.data.explain;

import dev.cordwood.data.PartialDependence;
import dev.cordwood.data.PartialDependence.Kind;
import dev.cordwood.data.PartialDependence.Point;
import dev.cordwood.data.chart.DependenceChart;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.trainer.support.MeasuredOutput;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Finds a feature's [PartialDependence], by scoring all sampled rows at each value.
public final class Dependence {
  private static final int MAX_NUMBERS = 50;

  /// The share of the rows at each end that the quantiles leave out.
  private static final double TAIL = 0.01;

  private Dependence() {}

  public static PartialDependence of(SampledRows sample, int feature, int threads) {
    Forest forest = sample.forest();
    Kind kind = kindOf(sample, feature);
    double[] column = sample.column(feature);
    DoubleStream grid = kind == Kind.CATEGORY ? frequent(column) : spread(column);
    DoubleStream missing =
        Arrays.stream(column).allMatch(Double::isFinite)
            ? DoubleStream.empty()
            : DoubleStream.of(Double.NaN);
    MeasuredOutput measured = new MeasuredOutput(forest);
    try (Scorer scorer =
        Scorer.builder(forest)
            .output(measured.output())
            .device(Device.CPU)
            .threads(threads)
            .build()) {
      List<Point> points = new ArrayList<>();
      for (double value : DoubleStream.concat(grid, missing).toArray()) {
        points.add(
            new Point(
                value,
                labelOf(value, kind, sample, feature),
                meansAt(value, feature, sample, scorer, measured)));
      }
      return new PartialDependence(
          forest.featureName(feature),
          kind,
          OutputCaptions.of(forest, points.getFirst().means().size()),
          List.copyOf(points));
    }
  }

  private static Kind kindOf(SampledRows sample, int feature) {
    if (sample.isCategorical(feature)) {
      return Kind.CATEGORY;
    }
    ValueFormat format = sample.features().formats().get(feature);
    return format != null && format.isDate() ? Kind.DATE : Kind.NUMBER;
  }

  private static DoubleStream frequent(double[] codes) {
    return Arrays.stream(codes)
        .filter(code -> !Double.isNaN(code))
        .boxed()
        .collect(Collectors.groupingBy(code -> code, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<Double, Long>comparingByValue().reversed())
        .limit(DependenceChart.MAX_CATEGORIES)
        .mapToDouble(Map.Entry::getKey);
  }

  private static DoubleStream spread(double[] values) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    if (Arrays.stream(sorted).distinct().count() <= MAX_NUMBERS) {
      return Arrays.stream(sorted).distinct();
    }
    return IntStream.range(0, MAX_NUMBERS)
        .mapToDouble(i -> TAIL + (1 - 2 * TAIL) * i / (MAX_NUMBERS - 1))
        .map(share -> sorted[(int) Math.round(share * (sorted.length - 1))])
        .distinct();
  }

  private static String labelOf(double value, Kind kind, SampledRows sample, int feature) {
    if (Double.isNaN(value)) {
      return "(missing)";
    }
    return switch (kind) {
      case NUMBER -> Spellings.of(value);
      case DATE ->
          Instant.ofEpochMilli(Math.round(value * 1000)).toString().replace("T00:00:00Z", "");
      case CATEGORY -> sample.labelOf(feature, value);
    };
  }

  /// Rows without a result are left out.
  private static List<Double> meansAt(
      double value, int feature, SampledRows sample, Scorer scorer, MeasuredOutput measured) {
    List<DoubleSummaryStatistics> sums = new ArrayList<>();
    sample.forEachBatch(
        scorer.outputWidth(),
        row -> row.with(feature, value),
        batch -> {
          float[] results = measured.finish(sample.score(scorer, batch));
          int resultCount = results.length / batch.rowCount();
          Stream.generate(DoubleSummaryStatistics::new)
              .limit(resultCount - sums.size())
              .forEach(sums::add);
          for (int i = 0; i < results.length; i++) {
            if (!Float.isNaN(results[i])) {
              sums.get(i % resultCount).accept(results[i]);
            }
          }
        });
    // Of two classes, the first's probability says nothing new.
    return sums.stream()
        .skip(sample.forest().classCount() == 2 ? sums.size() - 1 : 0)
        .map(sum -> sum.getSum() / (double) sum.getCount())
        .toList();
  }
}
