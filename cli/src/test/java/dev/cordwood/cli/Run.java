package dev.cordwood.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.common.Streams;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;

/// One run of the command in this JVM.
public record Run(int exitCode, String out, String err) {
  public static Run of(Object... args) {
    return withInput("", args);
  }

  public static Run withInput(String input, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Run run = into(out, input, args);
    return new Run(run.exitCode, out.toString(UTF_8), run.err);
  }

  public static Run into(OutputStream out, String input, Object... args) {
    return between(new ByteArrayInputStream(input.getBytes(UTF_8)), out, args);
  }

  public static Run between(InputStream in, OutputStream out, Object... args) {
    StringWriter err = new StringWriter();
    Streams streams = new Streams(in, out, new PrintWriter(err), false, false);
    int exitCode =
        Main.run(streams, Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Run(exitCode, "", err.toString());
  }

  /// The lines of a run that must have succeeded without a word.
  public List<String> lines() {
    assertThat(err).isEmpty();
    assertThat(exitCode).isZero();
    return out.lines().toList();
  }

  public void assertFailed(int expectedCode, String... words) {
    assertThat(err).startsWith("cordwood: ").contains(words).doesNotContain("Exception");
    assertThat(exitCode).isEqualTo(expectedCode);
    if (expectedCode == 1) {
      assertThat(err).hasLineCount(1);
    }
  }
}
