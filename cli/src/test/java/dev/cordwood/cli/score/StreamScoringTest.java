package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Run;
import dev.cordwood.data.Predictor;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.LinearLearner;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// `score` and `evaluate` on what `stream` and the library's streaming learners save.
class StreamScoringTest {
  private static final String FRESH = "size,load\n0.5,0.1\n0.5,0.95\n";

  @TempDir Path folder;

  /// The state is `common` up to a load of 0.6, and `fault` comes only after the surveyed rows.
  private static String rows(String common) {
    StringBuilder text = new StringBuilder("load,size,state\n");
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 2000; i++) {
      double load = random.nextDouble(i < 250 ? 0.5 : 1);
      text.append(load + "," + random.nextDouble() + "," + (load > 0.6 ? "fault" : common) + "\n");
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"hoeffding", "arf", "sgbt", "linear", "sfam", "default-artmap", "fuzzy-artmap"})
  void scoresTheCheckpointOfEveryLearner(String learner) {
    for (String common : List.of("able", "zero")) {
      Path saved = folder.resolve(common);
      Run run = stream(rows(common), "--learner", learner, "--checkpoint", saved, "--json");
      assertThat(run.out()).containsPattern("\"skipped\":0,\"accuracy\":0\\.[89]");
      assertThat(Run.withInput(FRESH, "score", saved, "-", "--output", "label").lines())
          .containsExactly("label", common, "fault");
      String known =
          "load,size,state\n0.1,0.5,%s\n0.95,0.5,fault\n0.95,0.5,%1$s\n0.1,0.5,%1$s\n"
              .formatted(common);
      assertThat(
              Run.withInput(known, "evaluate", saved, "-", "--target", "state", "--json")
                  .lines()
                  .getFirst())
          .contains(
              "\"accuracy\":0.75",
              common.equals("able") ? "[[2.0,1.0],[0.0,1.0]]" : "[[1.0,0.0],[1.0,2.0]]");
      String first = Run.withInput(FRESH, "score", saved, "-").lines().get(1);
      if (run.out().contains("log-loss")) {
        assertThat(Double.parseDouble(first)).isCloseTo(common.equals("zero") ? 1 : 0, within(0.2));
      } else {
        assertThat(first).isEqualTo(common);
      }
    }
  }

  @Test
  void aCheckpointScoresLabelsAndGapsAsItsSnapshotDoes() {
    Path saved = folder.resolve("run");
    Path snapshot = folder.resolve("run.cord");
    String rows =
        rows("zero")
            .replaceAll(",0\\.([0-2])\\d*,", ",kind$1,")
            .replaceAll(",[\\d.E-]+,", ",other,");
    assertThat(stream(rows, "--checkpoint", saved, "-o", snapshot).exitCode()).isZero();
    String fresh = "load,size\n0.6,kind1\n,other\n0.7,\n";
    List<String> expected = Run.withInput(fresh, "score", snapshot, "-").lines();
    List<String> found = Run.withInput(fresh, "score", saved, "-").lines();
    for (int line = 1; line <= 3; line++) {
      assertThat(Double.parseDouble(found.get(line)))
          .isCloseTo(Double.parseDouble(expected.get(line)), within(1e-5));
    }
  }

  @Test
  void theLibraryOpensACheckpoint() {
    Path saved = folder.resolve("run");
    assertThat(stream(rows("zero"), "--learner", "hoeffding", "--checkpoint", saved).exitCode())
        .isZero();

    try (Predictor model = Predictor.load(saved)) {
      assertThat(model.featureNames()).containsExactly("load", "size");
      assertThat(model.classNames()).containsExactly("fault", "zero");
      assertThat(model.predict(new double[] {0.1, 0.5, 0.95, 0.5}, 2, Output.LABEL))
          .containsExactly(1, 0);
    }
  }

  @Test
  void scoresWhatTheLibrarySaved() {
    Path saved = folder.resolve("linear");
    LinearLearner learner = LinearLearner.builder(Schema.of(List.of("load", "size"))).build();
    learner.save(saved);
    Run.withInput(FRESH, "score", saved, "-").assertFailed(1, "before its first row");
    IntStream.range(0, 100).forEach(i -> learner.learn(new double[] {i % 2, i % 3}, i % 2));
    learner.save(saved);
    assertThat(Float.parseFloat(Run.withInput(FRESH, "score", saved, "-").lines().get(2)))
        .isEqualTo((float) learner.predict(new double[] {0.95, 0.5}));
    assertThat(
            Run.withInput(
                    "load,size,y\n0.95,0.5,3\n",
                    "evaluate",
                    saved,
                    "-",
                    "--target",
                    "y",
                    "--metric",
                    "mae")
                .lines()
                .get(1))
        .isEqualTo("mae   " + Decimals.brief(3 - learner.predict(new double[] {0.95, 0.5})));
  }

  @Test
  void anArtmapTakesItsOwnOptionsAndOnlyNumbers() {
    assertThat(
            stream("a,b,state\n1,2,x\n,3,y\n4,5,y\n", "--learner", "sfam", "--vigilance", 0.9)
                .err())
        .contains("skipped", "line 3: feature 'a' is NaN");
    Path saved = folder.resolve("run");
    assertThat(
            stream("a,state\n1,x\n2,y\n3,z\n", "--learner", "sfam", "--checkpoint", saved)
                .exitCode())
        .isZero();
    assertThat(
            Run.withInput(
                    "a,state\n3,z\n1,y\n", "evaluate", saved, "-", "--target", "state", "--json")
                .out())
        .startsWith("{\"rows\":2,\"accuracy\":0.5,\"precision-macro\"")
        .doesNotContain("log-loss");
    Run.withInput("a,state\n3,z\n,y\n", "evaluate", saved, "-", "--target", "state")
        .assertFailed(1, "'a' is NaN");
    stream("a,b,state\n1,red,x\n2,blue,y\n", "--learner", "sfam")
        .assertFailed(1, "'b' holds labels");
    stream("", "--learner", "sfam", "--vigilance", 2).assertFailed(2, "from 0 to 1");
    stream("", "--learner", "sfam", "--trees", 2).assertFailed(2, "--trees does not apply");
    stream("", "--no-uncommitted").assertFailed(2, "--uncommitted does not apply");
  }

  @Test
  void theCommandsForForestsSayWhatALearnerFileIsFor() {
    Path saved = folder.resolve("run");
    assertThat(stream("a,state\n1,x\n2,y\n", "--checkpoint", saved).exitCode()).isZero();
    assertThat(Run.of("inspect", saved).lines())
        .containsExactly(
            "A saved learner of the kind 'stream-checkpoint'. It is for 'score', 'evaluate' and 'stream --checkpoint'.");
    assertThat(Run.of("inspect", saved, "--json").lines())
        .containsExactly("{\"kind\":\"stream-checkpoint\"}");
    Path detector = folder.resolve("detector");
    StateFormat.writeFile(detector, new StateFormat("christoffel", 1).write(unused -> {}));
    Run.of("evaluate", detector, "-", "--target", "state")
        .assertFailed(1, "cordwood: " + detector, "'evaluate' does not take; it is for 'outliers'");
    Run.of("pack", saved, "-o", folder.resolve("out")).assertFailed(1, "'pack' does not take");
  }

  @Test
  void theCommandRefusesOtherKindsAndTheOptionsOfForests() {
    Path file = folder.resolve("other");
    StateFormat.writeFile(file, new StateFormat("term-selection", 1).write(unused -> {}));
    Run.withInput("1\n", "score", file, "-").assertFailed(1, file.toString(), "'term-selection'");
    Run.withInput("1\n", "score", file, "-", "--rounds", 1).assertFailed(2, "forests only");
  }

  private static Run stream(String rows, Object... options) {
    return Run.withInput(
        rows,
        Stream.concat(Stream.of("stream", "-", "--target", "state"), Stream.of(options)).toArray());
  }
}
