package dev.cordwood.cli;

import dev.cordwood.trainer.state.StateFormat;
import java.nio.file.Path;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/// The option that names where a learner is saved.
final class LearnerFile {
  @Option(names = "-o", required = true, paramLabel = "FILE", description = "Save the result here.")
  Path target;

  /// Refuses a target that cannot serve, before any work is done.
  void check(Path... inputs) {
    OutputFiles.requireFiles("-o", target);
    OutputFiles.check("-o", Stream.of(target), Stream.of(inputs));
  }

  void save(byte[] stored) {
    StateFormat.writeFile(target, stored);
  }
}
