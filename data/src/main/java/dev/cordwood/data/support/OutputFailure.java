package dev.cordwood.data.support;

import java.io.IOException;
import java.io.UncheckedIOException;

/// The stream of results cannot be written. It is told apart from a failure to read, so that
/// whoever opened the stream can name it.
public final class OutputFailure extends UncheckedIOException {
  private static final long serialVersionUID = 1;

  @FunctionalInterface
  public interface Write {
    void run() throws IOException;
  }

  public OutputFailure(IOException cause) {
    super("cannot write the results: " + cause.getMessage(), cause);
  }

  public static void during(Write write) {
    try {
      write.run();
    } catch (IOException failure) {
      throw new OutputFailure(failure);
    }
  }
}
