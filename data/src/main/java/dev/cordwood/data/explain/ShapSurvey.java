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
import java.util.Comparator;
import java.util.List;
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
    List<String> all = OutputNames.of(forest, forest.outputCount());
    this.outputNames =
        Arrays.stream(ForestAccess.modelOf(forest).metadata().explainedOutputs())
            .mapToObj(all::get)
            .toList();
  }

  public ShapSummary ofAll() {
    return summary(forest.classCount() == 2 ? outputNames.size() - 1 : 0, outputNames.size());
  }

  public ShapSummary ofOne(String name) {
    int output = outputNames.indexOf(outputNames.contains(name) ? name : OutputNames.CLASS + name);
    if (output < 0) {
      throw new SettingException(
          "the model has no margin of %s; it has %s"
              .formatted(Refusal.quote(name), Refusal.quote(String.join(", ", outputNames))));
    }
    return summary(output, output + 1);
  }

  private ShapSummary summary(int from, int to) {
    int featureCount = forest.featureCount();
    double[][] sizes = new double[featureCount][to - from];
    float[][] byRow = new float[to - from == 1 ? sample.rowCount() : 0][];
    int explained = survey(from, to, sizes, byRow);
    List<Integer> ranked =
        IntStream.range(0, featureCount)
            .boxed()
            .sorted(Comparator.comparingDouble(feature -> -Arrays.stream(sizes[feature]).sum()))
            .toList();
    List<Feature> features = new ArrayList<>();
    for (int feature : ranked) {
      features.add(
          new Feature(
              forest.featureName(feature),
              Arrays.stream(sizes[feature])
                  .mapToObj(size -> size / Math.max(1, explained))
                  .toList(),
              features.size() < ShapChart.MAX_FEATURES ? dots(feature, byRow) : List.of()));
    }
    return new ShapSummary(explained, outputNames.subList(from, to), List.copyOf(features));
  }

  /// Adds up the `sizes` by feature and output, fills `byRow` if it has room, and returns the
  /// number of rows that have a result.
  private int survey(int from, int to, double[][] sizes, float[][] byRow) {
    int stride = forest.featureCount() + 1;
    int[] explained = {0};
    try (Scorer scorer = scorer()) {
      int width = scorer.outputWidth();
      sample.forEachBatch(
          width,
          batch -> {
            float[] values = sample.score(scorer, batch);
            for (int row = 0; row < batch.rowCount(); row++) {
              int start = row * width + from * stride;
              if (byRow.length > 0) {
                byRow[batch.first() + row] = Arrays.copyOfRange(values, start, start + stride);
              }
              if (!Float.isNaN(values[start])) {
                explained[0]++;
                for (int feature = 0; feature < sizes.length; feature++) {
                  for (int output = 0; output < to - from; output++) {
                    sizes[feature][output] += Math.abs(values[start + output * stride + feature]);
                  }
                }
              }
            }
          });
    }
    return explained[0];
  }

  private Scorer scorer() {
    try {
      return Scorer.builder(forest).output(Output.SHAP).threads(threads).build();
    } catch (IllegalArgumentException unsuited) {
      throw new SettingException(
          unsuited.getMessage() + "; partial dependence works for any forest");
    }
  }

  private List<Dot> dots(int feature, float[][] byRow) {
    double[] values = sample.column(feature);
    return IntStream.range(0, byRow.length)
        .filter(row -> !Float.isNaN(byRow[row][feature]))
        .mapToObj(
            row ->
                new Dot(
                    sample.isCategorical(feature) ? Double.NaN : values[row], byRow[row][feature]))
        .toList();
  }
}
