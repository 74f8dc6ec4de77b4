package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.edit;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.testkit.Depth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MlflowFolderTest {
  /// MLflow 3.10 wrote it, for a model of four features.
  private static final String REAL = new LibraryModel("mlflow/MLmodel").text();

  private static final String UNNAMED = edit(RankerImportTest.RANKLIB, "<feature>2", "<feature>4");

  @TempDir Path root;
  private Path folder;

  @BeforeEach
  void writeModel() throws IOException {
    folder = Files.createDirectory(root.resolve("model"));
    Files.writeString(folder.resolve("model.ubj"), UNNAMED);
    Files.writeString(root.resolve("outside"), UNNAMED);
  }

  @Test
  void theSignatureNamesTheFeaturesOfAModelThatHasNoNames() throws IOException {
    assertThat(namesWith(REAL))
        .containsExactly(
            "age in years",
            "owner's income",
            "größe",
            "visits: a very long name of a column that must be folded across several lines");
    Files.writeString(folder.resolve("model.ubj"), TestModels.XGBOOST);
    assertThat(namesWith(REAL)).containsExactly("a", "b");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"[{\\\"name\\\":\\\"a\\\"},{\\\"name\\\":\\\"b\\\n    \\ \\xE9\\\"},\n"
            + "    {\\\"name\\\":\\\"c\\\"},{\\\"name\\\":\\\"d\\\"}]\"",
        ">-\n    [{\"name\":\"a\"},{\"name\":\"b\n    é\"},{\"name\":\"c\"},{\"name\":\"d\"}]",
        "\r\n    '[{\"name\":\"a\"},{\"name\":\"b é\"},{\"name\":\"c\"},{\"name\":\"d\"}]' # names"
      })
  void scalarsOfEveryStyleAreRead(String inputs) throws IOException {
    assertThat(namesWith(signed(inputs))).containsExactly("a", "b é", "c", "d");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "'[{\"name\":\"a\"}]'",
        "'[{\"name\":0},{\"name\":1},{\"name\":2},{\"name\":3}]'",
        "'[{\"type\":\"tensor\",\"tensor-spec\":{\"shape\":[-1,4]}}]'"
      })
  void aSignatureWithoutANameForEachFeatureGivesNone(String inputs) throws IOException {
    assertThat(namesWith(signed(inputs))).isEmpty();
  }

  @Test
  void aPickleIsNeverOpened() {
    assertRefused(edit(REAL, "model.ubj", "model.pkl"), "'model.pkl' is a Python object");
    assertRefused(edit(REAL, "  xgboost:", "  sklearn:"), "convert it with skl2onnx");
    assertRefused(edit(REAL, "  xgboost:", "  keras:"), "flavours 'python_function, keras'");
  }

  @Test
  void noPathLeadsOutside() {
    for (String path :
        List.of(
            "../outside", "a/../../outside", "..\\outside", root.resolve("outside").toString())) {
      assertRefused(edit(REAL, "model.ubj", path), "does not lie within its folder");
    }
    assertRefused(edit(REAL, "model.ubj", "."), "it lacks its model '.'");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void noLinkLeadsOutside() throws IOException {
    Files.createSymbolicLink(folder.resolve("link"), root.resolve("outside"));
    assertRefused(edit(REAL, "model.ubj", "link"), "does not lie within its folder");
  }

  @Test
  void theSparkFlavourIsAFolder() throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("sparkml/metadata")).resolve("part-00000"),
        "{\"class\": \"org.apache.spark.ml.regression.GBTRegressionModel\"}");
    assertRefused(
        "flavors:\n  spark:\n    model_data: sparkml\n", "sparkml: it is a saved Spark ML model");
  }

  @Test
  void anAlteredDescriptionIsRefusedOrRead() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    int mutants = Depth.cases(900);
    int refused = 0;
    for (int i = 0; i < mutants; i++) {
      Files.write(folder.resolve("MLmodel"), MutationTest.mutate(REAL.getBytes(UTF_8), random));
      try {
        Forest.load(folder).close();
      } catch (ModelException refusal) {
        assertThat(refusal.getMessage()).startsWith(folder.toString()).doesNotContain("\n");
        refused++;
      }
    }
    assertThat(refused).isBetween(mutants / 20, mutants - 10);
  }

  private static String signed(String inputs) {
    return "flavors:\n  onnx:\n    data: model.ubj\nsignature:\n  inputs: " + inputs + "\n";
  }

  private List<String> namesWith(String description) throws IOException {
    Files.writeString(folder.resolve("MLmodel"), description);
    try (Forest forest = Forest.load(folder)) {
      return forest.featureNames();
    }
  }

  private void assertRefused(String description, String words) {
    assertThatThrownBy(() -> namesWith(description))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(words);
  }
}
