package dev.cordwood.cli.common;

import dev.cordwood.data.support.OutputFile;
import dev.cordwood.engine.io.IoFailures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A file that cannot be written should fail a call before its work, not after it. Null stands for
/// a file that was not given, and `options` names the files in a message.
public final class OutputFiles {
  private static final Path STANDARD_INPUT = Path.of("/dev/stdin");
  private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");

  private OutputFiles() {}

  /// Refuses outputs that would replace an input or each other, or that cannot be written.
  public static void check(
      String options,
      Stream<? extends @Nullable Path> outputs,
      Stream<? extends @Nullable Path> inputs) {
    List<Path> written = given(outputs);
    if (written.stream().map(file -> file.toAbsolutePath().normalize()).distinct().count()
        < written.size()) {
      throw Failure.wrongCall(options + " must name different files");
    }
    Path[] read = given(inputs).toArray(Path[]::new);
    for (Path output : written) {
      requireNotAnInput(output, read);
      // Opening a pipe would already end its reader.
      if (!Streams.isStandard(output) && !Streams.isPipe(output)) {
        Destination.ofFile(output).close();
      }
    }
  }

  /// Refuses `-` for outputs that cannot have standard output.
  public static void requireFiles(String options, @Nullable Path... outputs) {
    if (given(Stream.of(outputs)).stream().anyMatch(Streams::isStandard)) {
      throw Failure.wrongCall(options + " cannot go to standard output; name a file");
    }
  }

  /// All that a command needs to check if it opens its one output before its work.
  public static void requireNotAnInput(@Nullable Path output, Path... inputs) {
    // The shell may have tied either stream to a file, as in `< rows.csv` or `>> rows.csv`.
    Path written = output == null || Streams.isStandard(output) ? STANDARD_OUTPUT : output;
    for (Path input : inputs) {
      Path read = Streams.isStandard(input) ? STANDARD_INPUT : input;
      if (OutputFile.wouldReplace(written, read)) {
        throw Failure.wrongCall(
            "the output would replace the input "
                + (Streams.isStandard(input) ? realPath(written) : input));
      }
      OutputFile.requireNoPartOf(read, written);
    }
  }

  private static Path realPath(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException failure) {
      throw IoFailures.cannot("read", file, failure);
    }
  }

  private static List<Path> given(Stream<? extends @Nullable Path> files) {
    return files.filter(Objects::nonNull).<Path>map(Objects::requireNonNull).toList();
  }
}
