package dev.cordwood.cli.common;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.support.Printable;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/// The standard streams of one run. Results go to `out` and messages to `err`.

public record Streams(
    InputStream in, OutputStream out, PrintWriter err, boolean outIsTerminal, boolean errIsTerminal)
    implements TableListener {
  /// Whether a path is `-`, which stands for standard input or output.
  public static boolean isStandard(Path path) {
    return path.toString().equals("-");
  }

  /// Whether a path is a named pipe or a device, which can be opened only once.
  public static boolean isPipe(Path path) {
    return Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
  }

  @Override
  public void warn(String warning) {
    warn(err, warning);
  }

  /// For options that several commands share, which have only their command line's writer.
  public static void warn(PrintWriter err, String warning) {
    say(err, "warning: " + warning);
  }

  public void say(String message) {
    say(err, message);
  }

  private static void say(PrintWriter err, String message) {
    err.println("cordwood: " + Printable.of(message));
    err.flush();
  }

  @Override
  public void note(String remark) {
    say(remark);
  }
}
