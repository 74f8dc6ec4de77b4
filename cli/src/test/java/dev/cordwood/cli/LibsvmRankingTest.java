package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// LibSVM's `qid:` does what a column of queries does in a CSV file.
class LibsvmRankingTest {
  @TempDir Path folder;

  @Test
  void aRankerIsTrainedMeasuredAndScoredAsFromCsv() {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder libsvm = new StringBuilder();
    StringBuilder csv = new StringBuilder("f0,f1,label,qid\n");
    for (int row = 0; row < 400; row++) {
      int match = random.nextInt(100);
      int age = random.nextInt(100);
      int grade = (match + random.nextInt(60)) / 40;
      int query = 1 + row / 8;
      libsvm.append(grade + " qid:" + query + " 0:" + match + " 1:" + age + " # a document\n");
      csv.append(match + "," + age + "," + grade + "," + query + "\n");
    }
    List<String> answers = trainAndAsk(libsvm.toString(), folder.resolve("libsvm.cord"));
    assertThat(answers).isEqualTo(trainAndAsk(csv.toString(), folder.resolve("csv.cord")));
    assertThat(answers.getFirst()).contains("ndcg@10");
    assertThat(answers.getLast()).startsWith("qid,label,prediction\n1,");
  }

  @Test
  void aLineWithoutAQueryIsNamed() {
    Run.withInput(
            "1 qid:1 0:1\n0 0:2\n",
            "train",
            "-",
            "--target=label",
            "--group=qid",
            "-o",
            folder.resolve("model.cord"))
        .assertFailed(1, "line 2", "query id");
  }

  @Test
  void whatLibsvmCannotDoIsSaidInTheCommandsWords() {
    String rows = "1 qid:1 0:1 5:2\n";
    Run.withInput(rows, "sort", "-", "--by=3")
        .assertFailed(1, "is LibSVM; only CSV, JSON and Parquet");
    Run.withInput(rows, "train", "-", "--target=grade", "-o", folder.resolve("model.cord"))
        .assertFailed(1, "no column 'grade'", "a label, a qid");
  }

  private static List<String> trainAndAsk(String rows, Path model) {
    Run.withInput(rows, "train", "-", "--target=label", "--group=qid", "--rounds=5", "-qo", model)
        .lines();
    return List.of(
        Run.withInput(rows, "evaluate", model, "-", "--target=label", "--group=qid", "--json")
            .out(),
        Run.withInput(rows, "score", model, "-", "--keep=qid,label").out());
  }

  @Test
  void aQueryIdIsNoFeatureEvenIfCalledCategorical(@TempDir Path into) {
    Run run =
        Run.withInput(
            "1 qid:1 0:1\n0 qid:1 0:2\n",
            "train",
            "-",
            "--target=label",
            "--group=qid",
            "--categorical=qid",
            "-qo",
            into.resolve("m.cord"));
    assertThat(run.err()).contains("--categorical has no effect");
  }
}
