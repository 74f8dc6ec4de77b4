package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.stream.PredictionFile;
import dev.cordwood.data.stream.PredictionFile.Mark;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// Where the lines of predictions go, as soon as they are made.
sealed interface PredictionOutput extends AutoCloseable {
  /// `resumeAt` is null for a new run.
  static PredictionOutput open(Path path, byte[] header, @Nullable Mark resumeAt, Streams streams) {
    if (!Streams.isStandard(path) && !Streams.isPipe(path)) {
      return new ToFile(PredictionFile.open(path, header, resumeAt));
    }
    PredictionOutput pipe = new ToPipe(Destination.open(path, streams));
    pipe.write(header);
    return pipe;
  }

  void write(byte[] lines);

  /// For a checkpoint.
  Mark mark();

  @Override
  void close();

  /// A file, which a resumed run goes on with.
  record ToFile(PredictionFile file) implements PredictionOutput {
    @Override
    public void write(byte[] lines) {
      file.append(lines);
    }

    @Override
    public Mark mark() {
      return file.mark();
    }

    @Override
    public void close() {
      file.close();
    }
  }

  /// Standard output or a named pipe, where each run starts a table of its own.
  record ToPipe(Destination pipe) implements PredictionOutput {
    @Override
    public void write(byte[] lines) {
      pipe.write(
          out -> {
            out.write(lines);
            out.flush();
          });
    }

    @Override
    public Mark mark() {
      return Mark.NONE;
    }

    @Override
    public void close() {
      pipe.close();
    }
  }
}
