package dev.cordwood.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/// Finds and runs other programs.
public final class Programs {
  /// Only a hang takes this long.
  private static final int LIMIT_MINUTES = 10;

  private Programs() {}

  public static boolean isInstalled(String program) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv().getOrDefault("PATH", ""))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }

  /// What a program prints to both streams. It must end, and with the exit code 0.
  public static String outputOf(ProcessBuilder program) {
    try {
      Path log = Files.createTempFile("output", null);
      try {
        Process process = program.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        boolean ended = endsInTime(process);
        String output = new String(Files.readAllBytes(log), UTF_8).replace("\r", "");
        assertThat(ended).as("whether it ended, after printing%n%s", output).isTrue();
        assertThat(process.exitValue()).as("the exit code, after printing%n%s", output).isZero();
        return output;
      } finally {
        Files.delete(log);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /// The process is gone afterwards, even if the test is interrupted.
  private static boolean endsInTime(Process process) {
    try {
      return process.waitFor(LIMIT_MINUTES, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      process.destroyForcibly();
    }
  }
}
