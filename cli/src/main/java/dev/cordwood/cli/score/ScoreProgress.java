package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.ProgressBar;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableListener;
import java.util.OptionalDouble;

/// Shows how `score` goes: a bar on a terminal, and its warnings.
final class ScoreProgress implements TableListener, AutoCloseable {
  private final Streams streams;
  private final boolean verbose;
  private final ProgressBar bar;

  ScoreProgress(Streams streams, Destination results, boolean verbose) {
    this.streams = streams;
    this.verbose = verbose;
    // Results on the same terminal would be mixed with the bar.
    this.bar =
        new ProgressBar(
            streams.err(),
            streams.errIsTerminal() && (results.isFile() || !streams.outIsTerminal()));
  }

  @Override
  public void warn(String warning) {
    bar.close();
    streams.warn(warning);
  }

  @Override
  public void note(String remark) {
    if (verbose) {
      streams.say(remark);
    }
  }

  @Override
  public void progress(long rowCount, OptionalDouble share) {
    bar.update(rowCount, share);
  }

  @Override
  public void close() {
    bar.close();
  }
}
