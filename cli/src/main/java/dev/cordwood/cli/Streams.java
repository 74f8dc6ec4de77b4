package dev.cordwood.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;

/// The standard streams of one run. Results go to `out` and messages to `err`.
record Streams(InputStream in, OutputStream out, PrintWriter err) {
  void say(String message) {
    err.println("cordwood: " + message);
    err.flush();
  }
}
