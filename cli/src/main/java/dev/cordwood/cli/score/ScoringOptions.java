package dev.cordwood.cli.score;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.data.Predictor;
import dev.cordwood.data.TableScorer;
import dev.cordwood.engine.Output;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options that say what a model is to give for each row.
final class ScoringOptions {
  @Option(
      names = "--output",
      paramLabel = "KIND",
      description =
          "prediction (the default), margin, label, leaf, shap, shap-interactions or interval.")
  private Output output = Output.PREDICTION;

  @Option(
      names = "--threshold",
      paramLabel = "P",
      description =
          "With two classes, the label is 1 above this probability. Default: the model's, or 0.5.")
  private @Nullable Double threshold;

  @Mixin RoundsOption rounds;

  Output output() {
    return output;
  }

  TableScorer.Builder scorerOf(Predictor predictor) {
    TableScorer.Builder scorer = TableScorer.builder(predictor).output(output);
    ifGiven(threshold, scorer::threshold);
    ifGiven(rounds.of(predictor).orElse(null), scorer::rounds);
    return scorer;
  }
}
