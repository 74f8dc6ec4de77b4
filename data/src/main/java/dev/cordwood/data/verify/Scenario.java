package dev.cordwood.data.verify;

import dev.cordwood.engine.Output;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/// One way in which the training side may have come to its expected values.
///
/// @param inputs changes a copy of a row's features before it is scored
/// @param rounds null for those that the user asked for
/// @param results changes a row's results
/// @param rounding how much an expected value may have lost when it was written
record Scenario(
    BiConsumer<SampledRow, double[]> inputs,
    Output output,
    @Nullable Integer rounds,
    Consumer<double[]> results,
    DoubleUnaryOperator rounding) {

  /// Scoring as the user asked for it.
  static Scenario of(Output output) {
    return new Scenario((unusedRow, unused) -> {}, output, null, unused -> {}, unused -> 0);
  }

  Scenario withInputs(BiConsumer<SampledRow, double[]> change) {
    return new Scenario(inputs.andThen(change), output, rounds, results, rounding);
  }

  Scenario withOutput(Output other) {
    return new Scenario(inputs, other, rounds, results, rounding);
  }

  Scenario withRounds(int other) {
    return new Scenario(inputs, output, other, results, rounding);
  }

  Scenario withResults(Consumer<double[]> change) {
    return new Scenario(inputs, output, rounds, results.andThen(change), rounding);
  }

  Scenario withRounding(DoubleUnaryOperator loss) {
    return new Scenario(inputs, output, rounds, results, loss);
  }

  double[] featuresOf(SampledRow row) {
    double[] features = row.features.clone();
    inputs.accept(row, features);
    return features;
  }
}
