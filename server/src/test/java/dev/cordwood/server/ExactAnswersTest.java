package dev.cordwood.server;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Awkward labels and values mean to the server what they meant to the library that trained on
/// them.
class ExactAnswersTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cb-cat-bool-ctr/model.cbm",
        "lgb-ordered-and-flag/model.txt",
        "lgb-text-list-on-wrong-column/model.txt",
        "xgb-cat-bigint/model.json"
      })
  void csvAndJsonGiveTheSourceLibrarysAnswers(String file) throws IOException {
    Path model = Path.of("src/test/resources/cases", file);
    List<String> lines = Files.readAllLines(model.resolveSibling("input.csv"));
    List<String> expected = Files.readAllLines(model.resolveSibling("expected.csv"));
    String split =
        "{'dataframe_split': {'columns': %s, 'data': [%s]}}"
            .formatted(
                asJson(lines.getFirst()),
                lines.stream().skip(1).map(ExactAnswersTest::asJson).collect(joining(",")));
    try (TestServer server = TestServer.of(model)) {
      float[] scores =
          server
              .post("/invocations", String.join("\n", lines), "Content-Type: text/csv")
              .floats("predictions");
      assertThat(scores).hasSize(expected.size() - 1);
      for (int row = 0; row < scores.length; row++) {
        float answer = Float.parseFloat(expected.get(row + 1));
        assertThat(scores[row]).as("row %d", row).isCloseTo(answer, within(1e-5f));
      }
      assertThat(server.post("/invocations", split).floats("predictions")).containsExactly(scores);
      String spaced = String.join("\n", lines).replace(",", ", ");
      assertThat(
              server.post("/invocations", spaced, "Content-Type: text/csv").floats("predictions"))
          .containsExactly(scores);
    }
  }

  @Test
  void aLabelThatAPipelineRefusesIsToldItsFieldAndRow() {
    String rows = "region,plan,visits,income,age\n" + "north,plus,9.76,1.96,1.23\n".repeat(700);
    try (TestServer server =
        TestServer.of(Path.of("src/test/resources/cases/sk-robust-select/model.onnx"))) {
      assertThat(server.post("/invocations", rows, "Content-Type: text/csv").floats("predictions"))
          .startsWith(new float[] {0.014512479f, 0.9854875f}, within(1e-6f));
      server
          .post("/invocations", rows + "north,gold,1,1,1", "Content-Type: text/csv")
          .assertRefused(400, "row 700", "'plan'");
    }
  }

  @Test
  void aLabelThatWasTrainedWithItsPaddingKeepsIt(@TempDir Path folder) throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("padded.txt"),
            """
            tree
            version=v4
            num_class=1
            num_tree_per_iteration=1
            max_feature_idx=1
            objective=regression
            feature_names=age work
            feature_infos=[0:1] -1:0:1:2

            Tree=0
            num_leaves=2
            num_cat=1
            split_feature=1
            threshold=0
            decision_type=1
            left_child=-1
            right_child=-2
            leaf_value=1 2
            cat_boundaries=0 1
            cat_threshold=6

            end of trees

            pandas_categorical:[["private", " private", "state"]]
            """);
    try (TestServer server = TestServer.of(model)) {
      String rows = "39, private\n50, state\n28, other";
      assertThat(server.post("/invocations", rows, "Content-Type: text/csv").floats("predictions"))
          .containsExactly(1, 1, 2);
    }
  }

  @Test
  void aFloat64ModelSeesAllDigitsUnlessTheTensorIsFloat32(@TempDir Path folder) throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("fine.txt"),
            """
            tree
            version=v4
            num_class=1
            num_tree_per_iteration=1
            label_index=0
            max_feature_idx=0
            objective=regression
            feature_names=x
            feature_infos=[0:1]

            Tree=0
            num_leaves=2
            num_cat=0
            split_feature=0
            split_gain=1
            threshold=0.1
            decision_type=2
            left_child=-1
            right_child=-2
            leaf_value=1 2
            is_linear=0
            shrinkage=1

            end of trees
            """);
    String values = "[0.1, 0.10000000000000002]";
    String tensor = "{'inputs': [{'name': 'x', 'datatype': '%s', 'shape': [2], 'data': %s}]}";
    try (TestServer server = TestServer.of(model)) {
      assertThat(server.post("/invocations", "{'instances': " + values + "}").floats("predictions"))
          .containsExactly(1, 2);
      String infer = "/v2/models/fine/infer";
      assertThat(server.post(infer, tensor.formatted("FP64", values)).floats("outputs", 0, "data"))
          .containsExactly(1, 2);
      assertThat(server.post(infer, tensor.formatted("FP32", values)).floats("outputs", 0, "data"))
          .containsExactly(2, 2);
    }
  }

  /// Numbers and truth values become JSON's own.
  private static String asJson(String line) {
    return Arrays.stream(line.split(",", -1))
        .map(
            cell ->
                switch (cell) {
                  case "" -> "null";
                  case "True" -> "true";
                  case "False" -> "false";
                  default -> cell.matches("-?[\\d.]+") ? cell : "'" + cell + "'";
                })
        .collect(joining(",", "[", "]"));
  }
}
