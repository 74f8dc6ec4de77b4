package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Expanded, this table would take 160 GB.
class WideLibsvmTest {
  private static final int FEATURES = 1_000_000;
  private static final int ROWS = 20_000;

  @Test
  void itTrainsScoresAndIsEvaluatedInASmallHeap(@TempDir Path folder) throws IOException {
    Path table =
        Files.write(
            folder.resolve("wide.svm"),
            IntStream.range(0, ROWS)
                .mapToObj(
                    row -> "%d %d:1 %d:1".formatted(row % 2, row * 49, FEATURES - 1 - row % 2))
                .toList());
    Path model = folder.resolve("m.cord");
    run("-Xmx300m", "train", table, "--target", "label", "--rounds", 2, "-q", "-o", model);
    assertThat(run("-Xmx64m", "score", model, table, "--output=label"))
        .endsWith("label\n" + "0\n1\n".repeat(ROWS / 2));
    assertThat(run("-Xmx64m", "evaluate", model, table, "--target", "label"))
        .containsPattern("accuracy +1\\b");
  }

  private static String run(String heap, Object... call) {
    return Programs.outputOf(ProcessTest.commandWith(List.of(heap, "-XX:+UseSerialGC"), call));
  }
}
