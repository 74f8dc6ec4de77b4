package dev.cordwood.cli.score;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.data.Predictor;
import dev.cordwood.data.TableScorer;
import dev.cordwood.engine.Output;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--rounds",
      paramLabel = "N|all",
      description = "Use the first N rounds. Default: the model's best iteration, or all.")
  private @Nullable String rounds;

  Output output() {
    return output;
  }

  /// Whether `--rounds` was given. It fails if that was with a wrong value.
  boolean hasRounds() {
    if (rounds != null && !rounds.matches("all|\\d{1,9}")) {
      throw Failure.wrongCall("--rounds takes a number or 'all', not '" + rounds + "'");
    }
    return rounds != null;
  }

  TableScorer.Builder scorerOf(Predictor predictor) {
    TableScorer.Builder scorer = TableScorer.builder(predictor).output(output);
    ifGiven(threshold, scorer::threshold);
    ifGiven(
        rounds,
        given ->
            scorer.rounds(
                given.equals("all")
                    ? predictor.forest().orElseThrow().roundCount()
                    : Integer.parseInt(given)));
    return scorer;
  }
}
