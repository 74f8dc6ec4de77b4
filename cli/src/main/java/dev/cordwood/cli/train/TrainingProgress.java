package dev.cordwood.cli.train;

import dev.cordwood.cli.common.ProgressBar;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.trainer.gbdt.Round;
import java.util.function.Consumer;

/// Shows how a run goes: on a terminal as one line that changes, elsewhere as a line for every
/// tenth round that has a metric.
final class TrainingProgress implements Consumer<Round>, AutoCloseable {
  private static final int LOGGED_EVERY = 10;

  private final Streams streams;
  private final boolean quiet;
  private final ProgressBar bar;
  private String metric = "";

  TrainingProgress(Streams streams, boolean quiet) {
    this.streams = streams;
    this.quiet = quiet;
    this.bar = new ProgressBar(streams.err(), streams.errIsTerminal() && !quiet);
  }

  void nameMetric(String name) {
    metric = name;
  }

  @Override
  public void accept(Round round) {
    bar.show(() -> describe(round));
    if (!quiet
        && !streams.errIsTerminal()
        && round.number() % LOGGED_EVERY == 0
        && round.validation().isPresent()) {
      streams.say(describe(round));
    }
  }

  String describe(Round round) {
    StringBuilder line = new StringBuilder("round " + round.number());
    round
        .training()
        .ifPresent(value -> line.append(", training " + metric + " " + Decimals.brief(value)));
    round
        .validation()
        .ifPresent(value -> line.append(", validation " + metric + " " + Decimals.brief(value)));
    return line.toString();
  }

  @Override
  public void close() {
    bar.close();
  }
}
