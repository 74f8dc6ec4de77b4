package dev.cordwood.bench.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.bench.support.Python;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// One way to do a job, as a process.
///
/// @param answers the file that it writes, if any
record Contender(
    String name, List<String> command, Map<String, String> environment, Optional<Path> answers) {
  record Cost(double wallSeconds, double cpuSeconds, double peakBytes) {}

  Cost run() throws IOException {
    if (answers.isPresent()) {
      Files.deleteIfExists(answers.get());
    }
    ProcessBuilder measured =
        new ProcessBuilder(Python.TRAINERS.command("measure.py", command.toArray(String[]::new)));
    measured.environment().putAll(environment);
    String[] figures = outputOf(measured).strip().split(" ", -1);
    return new Cost(
        Double.parseDouble(figures[0]),
        Double.parseDouble(figures[1]),
        Double.parseDouble(figures[2]));
  }

  /// What a process prints. It must succeed.
  static String outputOf(ProcessBuilder builder) throws IOException {
    Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    try {
      if (process.waitFor() != 0) {
        throw new IOException("this failed: " + String.join(" ", builder.command()));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
    return output;
  }
}
