package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.data.Predictor;
import dev.cordwood.engine.Forest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The option that scores with fewer boosting rounds, or with more than the best.
final class RoundsOption {
  @Option(
      names = "--rounds",
      paramLabel = "N|all",
      description = "Use the first N rounds. Default: the model's best iteration, or all.")
  private @Nullable String rounds;

  void check() {
    if (rounds != null && !rounds.matches("all|\\d{1,9}")) {
      throw Failure.wrongCall("--rounds takes a number or 'all', not '" + rounds + "'");
    }
  }

  boolean isGiven() {
    return rounds != null;
  }

  /// Empty for the model's own choice.
  Optional<Integer> of(Predictor model) {
    int all = model.forest().map(Forest::roundCount).orElse(0);
    return Optional.ofNullable(rounds)
        .map(given -> given.equals("all") ? all : Integer.parseInt(given));
  }
}
