package dev.cordwood.cli.common;

import dev.cordwood.trainer.support.Checks;
import picocli.CommandLine.Option;

/// The option of every command that works on several threads.
public final class ThreadsOption {
  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each processor.")
  private int count = Runtime.getRuntime().availableProcessors();

  /// A number out of range is a wrong call.
  public int count() {
    return Failure.checkingOptions(() -> Checks.threads(count));
  }
}
