package dev.cordwood.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// A checkpoint that is resumed with other options than it was made with.
class StreamResumeOptionsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "hoeffding, hoeffding --loss squared, it has learned classes",
    "arf, arf --linear-leaves, it has learned classes",
    "arf --loss squared, arf --loss softmax, it has learned values",
    "hoeffding --loss squared, hoeffding --leaves majority, it has learned values",
    "hoeffding, hoeffding --no-tree-wide-bayes, has a tree-wide naive Bayes model"
  })
  void optionsThatWouldHaveNoEffectAreRefused(String first, String second, String cause) {
    assertThat(stream(50, "run", first).exitCode()).isZero();
    Run refused = stream(100, "run", second);
    assertThat(refused.exitCode()).isNotZero();
    assertThat(refused.err()).contains(cause, "repeat its options");
    assertThat(stream(100, "run", first).exitCode()).isZero();
  }

  /// The first release drew the accuracy whatever `--metric` said.
  @Test
  void aResumedRunGoesOnWithItsCheckpointsCurve() {
    Path whole = folder.resolve("whole.svg");
    Path parts = folder.resolve("parts.svg");
    stream(300, "whole", "hoeffding --metric accuracy,auc --chart", whole);
    stream(200, "parts", "hoeffding --metric accuracy,auc");
    stream(300, "parts", "hoeffding --metric auc --chart", parts);
    assertThat(parts).hasSameBinaryContentAs(whole);
  }

  @Test
  void theReportKeepsTheUsualMetricsFirst() {
    assertThat(stream(100, "order", "hoeffding --metric auc").out())
        .containsSubsequence("accuracy", "log-loss", "auc");
  }

  private Run stream(int rowCount, String checkpoint, String learner, Object... more) {
    String rows =
        IntStream.range(0, rowCount)
            .mapToObj(i -> i % 7 + "," + i % 7 / 4 + "\n")
            .collect(Collectors.joining("", "x,y\n", ""));
    return Run.withInput(
        rows,
        Stream.of(
                Stream.of(
                    "stream", "-", "--target", "y", "--checkpoint", folder.resolve(checkpoint)),
                Stream.of(("--learner " + learner).split(" ", -1)),
                Stream.of(more))
            .flatMap(words -> words)
            .toArray());
  }
}
