package dev.cordwood.cli.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgressBarTest {
  @Test
  void showsAShareOnlyWhenItIsKnown() {
    assertThat(ProgressBar.line(12_345, OptionalDouble.of(0.5)))
        .isEqualTo("[" + "#".repeat(15) + " ".repeat(15) + "]  50%  12,345 rows");
    assertThat(ProgressBar.line(7, OptionalDouble.empty())).isEqualTo("7 rows");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void drawsOnATerminalOnlyAndWipesItself(boolean terminal) throws InterruptedException {
    StringWriter text = new StringWriter();
    try (ProgressBar bar = new ProgressBar(new PrintWriter(text), terminal)) {
      Thread.sleep(250);
      bar.update(7, OptionalDouble.empty());
    }
    assertThat(text).hasToString(terminal ? "\r7 rows\r      \r" : "");
  }
}
