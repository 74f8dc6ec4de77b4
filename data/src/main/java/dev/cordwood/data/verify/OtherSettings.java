package dev.cordwood.data.verify;

import dev.cordwood.data.Verification.Cause.Kind;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Hypotheses that the training side asked the model for something else.
final class OtherSettings {
  private static final List<Output> SCORES =
      List.of(Output.PREDICTION, Output.MARGIN, Output.LABEL);

  /// Trying each number of rounds takes time in proportion to rounds times trees.
  private static final long MAX_ROUNDS_TIMES_TREES = 5_000_000;

  private OtherSettings() {}

  static Stream<Hypothesis> outputs(Evidence evidence) {
    Scenario scenario = evidence.scenario();
    if (!SCORES.contains(scenario.output())
        || scenario.output() != evidence.subject().rescorer().asked.output()) {
      return Stream.empty();
    }
    return SCORES.stream()
        .filter(other -> other != scenario.output())
        .map(
            other ->
                new Hypothesis(
                    Kind.OUTPUT,
                    switch (other) {
                      case MARGIN -> "The expected values are raw margins; add --output margin.";
                      case LABEL -> "The expected values are classes; add --output label.";
                      default -> "The expected values are predictions; use --output prediction.";
                    },
                    scenario.withOutput(other)));
  }

  /// All rounds, if the user's settings leave some out.
  static Stream<Hypothesis> allRounds(Evidence evidence) {
    return evidence.subject().model().forest().stream()
        .flatMap(forest -> withRounds(evidence, forest, IntStream.of(forest.roundCount())));
  }

  static Stream<Hypothesis> rounds(Evidence evidence) {
    return evidence.subject().model().forest().stream()
        .flatMap(forest -> withRounds(evidence, forest, candidates(forest, evidence.scenario())));
  }

  /// Libraries count the best iteration from 0 or from 1, so its neighbours are likely too.
  private static IntStream candidates(Forest forest, Scenario scenario) {
    int all = forest.roundCount();
    int best = forest.bestRounds().orElse(all);
    IntStream likely = IntStream.of(all, best, best - 1, best + 1);
    if (!SCORES.contains(scenario.output())) {
      return likely;
    }
    int step = 1;
    while ((long) all / step * forest.treeCount() > MAX_ROUNDS_TIMES_TREES) {
      step *= 10;
    }
    int stride = step;
    return IntStream.concat(likely, IntStream.rangeClosed(1, all / step).map(n -> n * stride));
  }

  private static Stream<Hypothesis> withRounds(Evidence evidence, Forest forest, IntStream counts) {
    if (evidence.scenario().rounds() != null) {
      return Stream.empty();
    }
    int all = forest.roundCount();
    Integer asked = evidence.subject().rescorer().asked.rounds();
    int used = asked != null ? asked : forest.bestRounds().orElse(all);
    return counts
        .filter(rounds -> rounds >= 1 && rounds <= all && rounds != used)
        .distinct()
        .mapToObj(
            rounds ->
                new Hypothesis(
                    Kind.ROUNDS,
                    "The expected values come from %s, and not from %s; use --rounds %s."
                        .formatted(
                            describe(rounds, forest),
                            describe(used, forest),
                            rounds == all ? "all" : rounds),
                    evidence.scenario().withRounds(rounds)));
  }

  private static String describe(int rounds, Forest forest) {
    if (rounds == forest.roundCount()) {
      return "all " + rounds + " rounds";
    }
    boolean isBest = forest.bestRounds().orElse(0) == rounds;
    return "the first " + rounds + " rounds" + (isBest ? " (the best iteration)" : "");
  }
}
