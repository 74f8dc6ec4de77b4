package dev.cordwood.data.verify;

import static java.util.Objects.requireNonNull;

import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.model.BatchPredictor;
import dev.cordwood.data.model.OutputSettings;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Output;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Scores sampled rows again, as a [Scenario] has it.
final class Rescorer implements AutoCloseable {
  final OutputSettings asked;

  private final AnyPredictor model;
  private final BatchPredictor askedPredictor;
  private final AgreementRule comparison;

  // Scenarios with equal settings come in runs, so only the last other predictor is kept.
  private @Nullable OutputSettings otherSettings;
  private @Nullable BatchPredictor other;

  /// `predictor` has the settings `asked`, and stays its caller's to close.
  Rescorer(
      AnyPredictor model,
      OutputSettings asked,
      BatchPredictor predictor,
      AgreementRule comparison) {
    this.model = model;
    this.asked = asked;
    this.askedPredictor = predictor;
    this.comparison = comparison;
  }

  /// Each row's results, lined up with its expected values. There are none if the model cannot do
  /// what the scenario says, which refutes that.
  List<double[]> score(Scenario scenario, List<SampledRow> rows) {
    double[] features =
        rows.stream().map(scenario::featuresOf).flatMapToDouble(Arrays::stream).toArray();
    double[] offsets = rows.stream().flatMapToDouble(row -> Arrays.stream(row.offsets)).toArray();
    float[] results;
    try {
      results = predictorFor(scenario).predict(features, rows.size(), offsets);
    } catch (IllegalArgumentException impossible) {
      return List.of();
    }
    int width = results.length / rows.size();
    if (!comparison.fits(scenario.output(), width)) {
      return List.of();
    }
    List<double[]> lined =
        IntStream.range(0, rows.size())
            .mapToObj(row -> comparison.lineUp(results, row, width))
            .toList();
    lined.forEach(scenario.results());
    return lined;
  }

  boolean agrees(Scenario scenario, SampledRow row, double[] results) {
    for (int column = 0; column < results.length; column++) {
      double expected = row.expected[column];
      double loss = scenario.rounding().applyAsDouble(expected);
      double nearest =
          loss > 0 ? Math.clamp(results[column], expected - loss, expected + loss) : expected;
      if (Double.isNaN(results[column]) != Double.isNaN(expected)
          || !comparison.agrees(results[column], nearest)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() {
    if (other != null) {
      other.close();
    }
    other = null;
    otherSettings = null;
  }

  private BatchPredictor predictorFor(Scenario scenario) {
    if (scenario.output() == asked.output() && scenario.rounds() == null) {
      return askedPredictor;
    }
    OutputSettings wanted =
        new OutputSettings(
            scenario.output(),
            scenario.output() == Output.LABEL ? asked.threshold() : null,
            scenario.rounds() != null ? scenario.rounds() : asked.rounds(),
            Device.CPU);
    if (!wanted.equals(otherSettings)) {
      close();
      other = model.startForFewRows(wanted);
      otherSettings = wanted;
    }
    return requireNonNull(other);
  }
}
