package dev.cordwood.data.explain;

import dev.cordwood.data.ShapSummary;
import dev.cordwood.data.ShapSummary.Dot;
import dev.cordwood.data.ShapSummary.Feature;
import dev.cordwood.data.chart.ShapChart;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// Finds a [ShapSummary] of sampled rows.
public final class ShapSurvey {
  private final SampledRows sample;
  private final Forest forest;
  private final int threads;

  /// Of the outputs that have SHAP values.
  private final List<String> outputNames;

  public ShapSurvey(SampledRows sample, int threads) {
    this.sample = sample;
    this.forest = sample.forest();
    this.threads = threads;
    List<String> all = OutputCaptions.of(forest, forest.outputCount());
    this.outputNames =
        Arrays.stream(ForestAccess.modelOf(forest).metadata().explainedOutputs())
            .mapToObj(all::get)
            .toList();
  }

  public ShapSummary ofAll() {
    return summary(forest.classCount() == 2 ? outputNames.size() - 1 : 0, outputNames.size());
  }

  public ShapSummary ofOne(String name) {
    int output =
        outputNames.indexOf(outputNames.contains(name) ? name : OutputCaptions.CLASS + name);
    if (output < 0) {
      throw new SettingException(
          "the model has no margin of %s; it has %s"
              .formatted(Refusal.quote(name), Refusal.quote(String.join(", ", outputNames))));
    }
    return summary(output, output + 1);
  }

  private ShapSummary summary(int from, int to) {
    Sums sums = new Sums(from, to);
    try (Scorer scorer = scorer()) {
      int width = scorer.outputWidth();
      sample.forEachBatch(
          width,
          row -> row,
          batch -> {
            float[] values = sample.score(scorer, batch);
            for (int row = 0; row < batch.rowCount(); row++) {
              sums.add(batch.first() + row, values, row * width);
            }
          });
    }
    int explained = sums.explained.cardinality();
    double[] totals = new double[forest.featureCount()];
    Arrays.setAll(totals, feature -> sums.sizesOf(feature).sum());
    List<Integer> ranked =
        IntStream.range(0, totals.length)
            .boxed()
            .sorted(Comparator.comparingDouble(feature -> -totals[feature]))
            .toList();
    List<Feature> features = new ArrayList<>();
    for (int feature : ranked) {
      boolean isDrawn = to - from == 1 && features.size() < ShapChart.MAX_FEATURES;
      features.add(
          new Feature(
              forest.featureName(feature),
              sums.sizesOf(feature).mapToObj(size -> size / Math.max(1, explained)).toList(),
              isDrawn ? sums.dots(feature) : List.of()));
    }
    return new ShapSummary(explained, outputNames.subList(from, to), List.copyOf(features));
  }

  private Scorer scorer() {
    try {
      return Scorer.builder(forest).output(Output.SHAP).threads(threads).build();
    } catch (IllegalArgumentException unsuited) {
      throw new SettingException(
          unsuited.getMessage() + "; partial dependence works for any forest");
    }
  }

  /// The SHAP values of some outputs, as the rows come.
  private final class Sums {
    private final int from;

    /// By output and feature, the sum of the absolute values.
    private final double[][] sizes;

    /// Of a lone output, each row's value, for the features that have had an effect.
    private final Map<Integer, float[]> byFeature = new HashMap<>();

    /// The rows that have a result.
    private final BitSet explained = new BitSet();

    Sums(int from, int to) {
      this.from = from;
      this.sizes = new double[to - from][forest.featureCount()];
    }

    /// The row's values for all outputs begin at `start`.
    void add(int row, float[] values, int start) {
      int featureCount = forest.featureCount();
      int at = start + from * (featureCount + 1);
      if (Float.isNaN(values[at])) {
        return;
      }
      explained.set(row);
      for (double[] ofOutput : sizes) {
        for (int feature = 0; feature < featureCount; feature++) {
          float value = values[at + feature];
          ofOutput[feature] += Math.abs(value);
          if (value != 0 && sizes.length == 1) {
            byFeature.computeIfAbsent(feature, unused -> new float[sample.rowCount()])[row] = value;
          }
        }
        at += featureCount + 1;
      }
    }

    DoubleStream sizesOf(int feature) {
      return Arrays.stream(sizes).mapToDouble(ofOutput -> ofOutput[feature]);
    }

    List<Dot> dots(int feature) {
      double[] values = sample.column(feature);
      float[] effects = byFeature.getOrDefault(feature, new float[values.length]);
      boolean hasOrder = !sample.isCategorical(feature);
      return explained.stream()
          .mapToObj(row -> new Dot(hasOrder ? values[row] : Double.NaN, effects[row]))
          .toList();
    }
  }
}
