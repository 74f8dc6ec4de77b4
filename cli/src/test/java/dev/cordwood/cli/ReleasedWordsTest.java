package dev.cordwood.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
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
        "--loss lambdarank --group query --metric ndcg@3",
        "--loss absolute --metric r2",
        "--loss poisson --metric poisson-deviance",
        "--loss tweedie --metric tweedie-deviance@1.5",
        "--loss quantile --quantile 0.1,0.9 --metric pinball@0.1,0.9",
        "--class-weight balanced --metric brier",
        "--class-weight 1=2 --metric average-precision",
        "--set num_leaves=4 --set max-depth=2 --set eta=0.5"
      })
  void lossesAndMetrics(String options) {
    assertRuns("train - --target y --rounds 2 " + options, "-o", folder.resolve("model.cord"));
  }

  @Test
  void metricsOfClasses() {
    Path model = folder.resolve("model.cord");
    assertRuns("train - --target y --rounds 2 -o", model);
    assertRuns(
        "evaluate", model, "-", "--target=y", "--metric=accuracy@0.3,precision,recall@0.3,f1");
    for (String average : List.of("-macro", "-weighted", "-micro")) {
      String names =
          Stream.of("auc", "average-precision", "precision", "recall", "f1")
              .collect(joining(average + ",", "", average));
      assertRuns("evaluate", model, "-", "--target=y", "--metric", names);
    }
  }

  @Test
  void theGammaLoss() {
    Run run =
        Run.withInput(
            "x,y\n1,2\n2,3.5\n3,1\n",
            "train",
            "-",
            "--target=y",
            "--loss=gamma",
            "--metric=gamma-deviance",
            "--rounds=1",
            "-o",
            folder.resolve("model.cord"));
    assertThat(run.exitCode()).as(run.err()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--time-limit 90 --range l2=0..1",
        "--time-limit 90s --range l2=0.1..1:log",
        "--time-limit 1.5m --range max-leaves=2,4",
        "--time-limit 2h"
      })
  void timesAndRanges(String options) {
    assertRuns(
        "tune - --target y --rounds 2 --trials 1 --folds 2 " + options,
        "-o",
        folder.resolve("model.cord"));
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
        "score ../examples/churn.json ../examples/customers.csv --rounds all",
        "score ../examples/churn.json ../examples/customers.csv --missing nan",
        "score ../examples/churn.json ../examples/customers.csv --missing=-inf",
        "help outliers train"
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
