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
