package dev.cordwood.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;

/// The standard streams of one run. Results go to `out` and messages to `err`.

record Streams(
    InputStream in,
    OutputStream out,
    PrintWriter err,
    boolean outIsTerminal,
    boolean errIsTerminal) {
  void say(String message) {
    err.println("cordwood: " + printable(message));
    err.flush();
  }

  /// Text from users' files must not move the cursor or start a new line.
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", "?");
  }
}
