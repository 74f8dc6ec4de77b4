package dev.cordwood.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A file that cannot be written should fail a call before its work, not after it.
final class OutputFiles {
  private OutputFiles() {}

  /// `options` names the outputs in a message. Null stands for a file that was not given.
  static void check(
      String options,
      Stream<? extends @Nullable Path> outputs,
      Stream<? extends @Nullable Path> inputs,
      Streams streams) {
    List<Path> written = given(outputs);
    if (written.stream().map(file -> file.toAbsolutePath().normalize()).distinct().count()
        < written.size()) {
      throw Failure.wrongCall(options + " must name different files");
    }
    Path[] read = given(inputs).toArray(Path[]::new);
    for (Path output : written) {
      Destination.requireNotAnInput(output, read);
      // Opening a pipe would already end its reader.
      if (!Files.exists(output) || Files.isRegularFile(output) || Files.isDirectory(output)) {
        Destination.open(output, streams).close();
      }
    }
  }

  /// For the `-o` of a saved learner.
  static void requireFile(@Nullable Path target) {
    if (target != null && Destination.isStandardStream(target)) {
      throw Failure.wrongCall("-o needs a file, not standard output");
    }
  }

  private static List<Path> given(Stream<? extends @Nullable Path> files) {
    return files.filter(Objects::nonNull).<Path>map(Objects::requireNonNull).toList();
  }
}
