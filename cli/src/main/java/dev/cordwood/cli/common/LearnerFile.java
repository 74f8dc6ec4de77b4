package dev.cordwood.cli.common;

import dev.cordwood.trainer.state.StateFormat;
import java.nio.file.Path;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/// The option that names where a learner is saved.
public final class LearnerFile {
  @Option(names = "-o", required = true, paramLabel = "FILE", description = "Save the result here.")
  public Path target;

  /// Refuses a target that cannot serve, before any work is done.
  public void check(Path... inputs) {
    OutputFiles.requireFiles("-o", target);
    OutputFiles.check("-o", Stream.of(target), Stream.of(inputs));
  }

  public void save(byte[] stored) {
    StateFormat.writeFile(target, stored);
  }
}
