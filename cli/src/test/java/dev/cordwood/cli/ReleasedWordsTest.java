package dev.cordwood.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Some options are text to picocli, and the command reads their words only as it runs. So the
/// guard of released calls cannot see those words, and this runs each of them. Remove none.
class ReleasedWordsTest {
  private static final String ROWS =
      IntStream.range(0, 60)
          .mapToObj(row -> "%d,%d,%d,%d\n".formatted(row, row / 10, row % 3 % 2, row % 2))
          .collect(joining("", "x,query,other,y\n", ""));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--loss squared --metric rmse",
        "--loss pseudo-huber --metric mae",
        "--loss quantile --metric pinball@0.5",
        "--loss poisson",
        "--loss tweedie",
        "--loss logistic --metric log-loss",
        "--loss logistic --metric logloss",
        "--loss logistic --metric AUC",
        "--loss softmax --metric accuracy",
        "--loss multi-label --target other",
        "--loss focal --metric focal-loss",
        "--loss focal --metric focal-loss@1",
        "--loss lambdarank --group query --metric ndcg",
        "--loss lambdarank --group query --metric ndcg@3"
      })
  void lossesAndMetrics(String options) {
    assertRuns("train - --target y --rounds 2 " + options, "-o", folder.resolve("model.cord"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "exponential", "cosine", "plateau"})
  void schedules(String name) {
    assertRuns("stream - --target y --learner linear --schedule " + name + ",0.1,0.03,50");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sort - --by x:desc,y:number,query:text --max-memory 200m",
        "sort - --by 1 --delimiter tab",
        "score ../examples/churn.json ../examples/customers.csv --rounds all"
      })
  void others(String call) {
    assertRuns(call);
  }

  private static void assertRuns(String words, Object... more) {
    Run run =
        Run.withInput(ROWS, Stream.concat(Stream.of(words.split(" ")), Stream.of(more)).toArray());
    assertThat(run.exitCode()).as(run.err()).isZero();
  }
}
