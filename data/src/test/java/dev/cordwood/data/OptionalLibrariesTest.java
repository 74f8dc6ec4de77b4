package dev.cordwood.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.LinearLearner;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Scoring needs only the libraries that made the model.
class OptionalLibrariesTest {
  @TempDir Path folder;

  /// Scores a table to Parquet, and that again to CSV.
  static final class Score {
    private Score() {}

    public static void main(String[] args) {
      try (Predictor model = Predictor.load(Path.of(args[0]))) {
        TableScorer.builder(model)
            .keep(model.featureNames().toArray(String[]::new))
            .build()
            .score(TableSource.of(Path.of(args[1])), Path.of(args[2]));
        TableScorer.builder(model)
            .build()
            .score(TableSource.of(Path.of(args[2])), Path.of(args[3]));
      } catch (IllegalStateException absent) {
        System.out.println(absent.getMessage());
      }
    }
  }

  @Test
  void aForestNeedsNeitherTheTrainerNorTheLearners() {
    assertScoresWithout("trainer|learners", Samples.CHURN);
  }

  @Test
  void aStreamingLearnerNeedsOnlyTheTrainer() {
    Path saved = folder.resolve("linear");
    LinearLearner learner = LinearLearner.builder(Schema.of(List.of("months"))).build();
    IntStream.range(0, 50).forEach(months -> learner.learn(new double[] {months}, 2.0 * months));
    learner.save(saved);

    assertScoresWithout("learners", saved);
    assertThat(scoreWithout("trainer|learners", saved))
        .contains("needs the dependency dev.cordwood:cordwood-trainer");
  }

  @Test
  void anotherLearnerNamesTheLibraryThatItNeeds() {
    Path saved = folder.resolve("svm");
    StateFormat.writeFile(saved, new StateFormat("fourier-svm", 1).write(unused -> {}));

    assertThat(scoreWithout("learners", saved))
        .contains("a saved fourier-svm needs the dependency dev.cordwood:cordwood-learners");
  }

  private void assertScoresWithout(String modules, Path file) {
    String output = scoreWithout(modules, file);
    try (Predictor model = Predictor.load(file)) {
      List<String> expected =
          Samples.scored(TableScorer.builder(model), TableSource.of(Samples.CUSTOMERS));
      assertThat(folder.resolve("scores.csv")).as(output).hasContent(String.join("\n", expected));
    }
  }

  /// `modules` is a pattern of their names.
  private String scoreWithout(String modules, Path model) {
    Pattern absent = Pattern.compile("/(%s)/target/|/cordwood-(%1$s)-|/ejml-".formatted(modules));
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(absent.asPredicate().negate())
            .collect(Collectors.joining(File.pathSeparator));
    return ChildJvm.run(
        List.of("-cp", classPath, "-XX:TieredStopAtLevel=1", "--enable-native-access=ALL-UNNAMED"),
        Score.class,
        model,
        Samples.CUSTOMERS,
        folder.resolve("scores.parquet"),
        folder.resolve("scores.csv"));
  }
}
