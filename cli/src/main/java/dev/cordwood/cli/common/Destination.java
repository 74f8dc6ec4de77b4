package dev.cordwood.cli.common;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cordwood.data.support.OutputFailure;
import dev.cordwood.data.support.OutputFile;
import dev.cordwood.engine.io.IoFailures;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// Where a command's results go: standard output, or a file that appears only on [#commit].
public final class Destination implements AutoCloseable {
  /// Describes an optional `-o`.
  public static final String DESCRIPTION = "Write here instead of to standard output.";

  /// The other end of the pipe has stopped reading, as `head` does. That is no error.
  public static final class ReaderGone extends RuntimeException {
    private static final long serialVersionUID = 1;

    ReaderGone(IOException cause) {
      super(cause);
    }
  }

  @FunctionalInterface
  public interface Writing {
    void to(OutputStream out) throws IOException;
  }

  @FunctionalInterface
  public interface Production<T> {
    T to(OutputStream out) throws IOException;
  }

  private final String name;
  private final OutputStream out;
  private final @Nullable OutputFile file;

  private Destination(String name, OutputStream out, @Nullable OutputFile file) {
    this.name = name;
    this.out = out;
    this.file = file;
  }

  /// `path` is null or `-` for standard output.
  public static Destination open(@Nullable Path path, Streams streams) {
    return path == null || Streams.isStandard(path)
        ? new Destination("standard output", streams.out(), null)
        : ofFile(path);
  }

  static Destination ofFile(Path path) {
    try {
      OutputFile file = new OutputFile(path);
      file.discardOnExit();
      return new Destination(path.toString(), file.stream(), file);
    } catch (IOException failure) {
      throw IoFailures.cannot("write", path, failure);
    }
  }

  /// Writes a whole file, or to standard output.
  public static void write(@Nullable Path path, Streams streams, Writing content) {
    try (Destination destination = open(path, streams)) {
      destination.write(content);
      destination.commit();
    }
  }

  public static void writeText(@Nullable Path path, String text, Streams streams) {
    write(path, streams, out -> out.write(text.getBytes(UTF_8)));
  }

  public <T> T produce(Production<T> production) {
    try {
      return production.to(out);
    } catch (IOException failure) {
      throw failed(failure);
    } catch (OutputFailure failure) {
      throw failed(requireNonNull(failure.getCause()));
    }
  }

  public void write(Writing writing) {
    var unused =
        produce(
            stream -> {
              writing.to(stream);
              return stream;
            });
  }

  public boolean isFile() {
    return file != null;
  }

  public void commit() {
    try {
      out.flush();
      if (file != null) {
        file.commit();
      }
    } catch (IOException failure) {
      throw failed(failure);
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException failure) {
      throw failed(failure);
    }
  }

  private RuntimeException failed(IOException failure) {
    return "Broken pipe".equals(failure.getMessage())
        ? new ReaderGone(failure)
        : IoFailures.cannot("write", name, failure);
  }
}
