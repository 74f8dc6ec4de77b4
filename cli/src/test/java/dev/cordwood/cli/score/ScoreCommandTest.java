package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import dev.cordwood.engine.labels.LabelHash;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class ScoreCommandTest {
  /// Round 1: `unit price <= 1.5` gives -1, else 1. Round 2: `kind` y gives 0.25, else 0.
  public static final String MODEL =
      """
      tree
      version=v4
      num_class=1
      max_feature_idx=1
      objective=binary sigmoid:1
      feature_names=unit_price kind
      feature_infos=[0.5:3] -1:0:1

      Tree=0
      num_leaves=2
      split_feature=0
      threshold=1.5
      decision_type=10
      left_child=-1
      right_child=-2
      leaf_value=-1 1

      Tree=1
      num_leaves=2
      num_cat=1
      split_feature=1
      threshold=0
      decision_type=1
      left_child=-1
      right_child=-2
      leaf_value=0.25 0
      cat_boundaries=0 1
      cat_threshold=2

      end of trees

      pandas_categorical:[["x", "y"]]
      """;

  private static final String ROWS = "kind,id,Unit Price\nx,7,1\ny,8,1.5000000001\n";

  @TempDir Path folder;
  private Path model;

  @org.junit.jupiter.api.BeforeEach
  void writeModel() throws IOException {
    model = Files.writeString(folder.resolve("model.txt"), MODEL);
  }

  @Test
  void writesEachKindOfOutput() {
    assertThat(score(ROWS).lines()).containsExactly("prediction", "0.26894143", "0.7772999");
    assertThat(score(ROWS, "--output", "margin").lines()).containsExactly("margin", "-1", "1.25");
    assertThat(score(ROWS, "--output", "label").lines()).containsExactly("label", "0", "1");
    assertThat(score(ROWS, "--output", "leaf").lines())
        .containsExactly("leaf_0,leaf_1", "0,1", "1,0");
  }

  @Test
  void takesRoundsAndAThreshold() {
    assertThat(score(ROWS, "--output=margin", "--rounds=1").lines())
        .containsExactly("margin", "-1", "1");
    assertThat(score(ROWS, "--output=margin", "--rounds=all").lines()).endsWith("1.25");
    assertThat(score(ROWS, "--output=label", "--threshold=0.2").lines())
        .containsExactly("label", "1", "1");
  }

  @Test
  void readsCodesOnlyWhenTold() {
    String codes = "unit_price,kind\n2,1\n";
    assertThat(score(codes, "--output=margin", "--category-codes").lines()).endsWith("1.25");
    Run asLabels = score(codes, "--output=margin");
    assertThat(asLabels.out()).isEqualTo("margin\n1\n");
    assertThat(asLabels.err()).contains("warning", "1 cell with an unseen category label");
  }

  @Test
  void matchesByPositionOnlyWithoutNamesOrWhenTold() throws IOException {
    assertThat(score("2,y\n2,y\n", "--output=margin").lines())
        .containsExactly("margin", "1.25", "1.25");
    score("p,k\n2,y\n").assertFailed(1, "--by-position");
    assertThat(score("p,k\n2,y\n", "--output=margin", "--by-position").lines()).endsWith("1.25");

    Files.writeString(model, MODEL.replace("unit_price kind", "Column_0 Column_1"));
    assertThat(score(",p,k\n0,2,y\n", "--output=margin").lines()).endsWith("1.25");
    assertThat(score("f1,id,f0\ny,9,2\n", "--output=margin").lines()).endsWith("1.25");
    assertThat(score("f2,f1\ny,2\n", "--output=margin").lines()).endsWith("1.25");
    score("target,p,k\n0,2,y\n").assertFailed(1, "3 columns", "takes 2", "--ignore");
    assertThat(score("target,p,k\n0,2,y\n", "--output=margin", "--ignore=target").lines())
        .endsWith("1.25");
  }

  @Test
  void keepsColumnsInFrontAndAsText() {
    assertThat(
            score("label,kind,unit price\n=A1,x,1\n007,y,2\n", "--keep=label,2", "--output=label")
                .lines())
        .containsExactly("input_label,kind,label", "'=A1,x,0", "007,y,1");
  }

  @Test
  void explainsWithTheBiasLast() throws IOException {
    Files.writeString(model, MODEL.replace("right_child=-2", "right_child=-2\nleaf_count=3 1"));
    assertThat(score(ROWS, "--output=shap").lines())
        .containsExactly(
            "shap_unit_price,shap_kind,bias", "-0.5,-0.1875,-0.3125", "1.5,0.0625,-0.3125");
    assertThat(score(ROWS, "--output=shap-interactions").lines())
        .satisfiesExactly(
            header ->
                assertThat(header)
                    .startsWith("interaction_unit_price:unit_price,interaction_unit_price:kind,"),
            first -> assertThat(first).isEqualTo("-0.5,0,0,0,-0.1875,0,0,0,-0.3125"),
            second -> assertThat(second).isEqualTo("1.5,0,0,0,0.0625,0,0,0,-0.3125"));
  }

  @Test
  void readsLibsvm() {
    assertThat(score("1 0:2 1:1\n0\n", "--output=margin", "--keep=label").lines())
        .containsExactly("label,margin", "1,1.25", "0,-1");
  }

  @Test
  void writesAndReadsParquet() {
    Path parquet = folder.resolve("out.parquet");
    assertThat(score(ROWS, "--keep=id,kind,unit_price", "-o", parquet).lines()).isEmpty();
    assertThat(Run.of("score", model, parquet, "--keep=id,prediction").lines())
        .containsExactly(
            "id,input_prediction,prediction", "7,0.26894143,0.26894143", "8,0.7772999,0.7772999");
  }

  @Test
  void scoresAnyCatboostLabelAndNamesTheClass() throws IOException {
    Files.writeString(
        model,
"""
{"model_info":{"params":{"loss_function":{"type":"Logloss"}},
"class_params":{"class_names":["stay","leave"],"class_to_label":[0,1]}},
"features_info":{"categorical_features":[
{"feature_index":0,"flat_feature_index":0,"feature_id":"tier","values":[%d]}]},
"oblivious_trees":[{"splits":[{"split_index":0}],"leaf_values":[-1,1]}]}
"""
            .formatted(LabelHash.of("pro")));
    Run run = score("id,tier\n1,pro\n2, pro \n3,other\n4,\n", "--output=label");
    assertThat(run.lines()).containsExactly("label", "leave", "stay", "stay", "stay");
    assertThat(score("id, tier\n1, pro\n", "--output=label").lines()).endsWith("leave");
  }

  @Test
  void aMissingMadeUpNameIsAnError() throws IOException {
    Files.writeString(
        model,
        MODEL.replace("unit_price kind", "Column_0 Column_1 Column_2").replace("idx=1", "idx=2"));
    score("f2,f1,f_0\n1,x,2\n", "--category-codes").assertFailed(1, "no column 'f0'");
  }

  @Test
  void gzipsAFileThatIsNamedSo() throws IOException {
    Path out = folder.resolve("out.csv.gz");
    assertThat(score(ROWS, "--output=label", "-o", out).lines()).isEmpty();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(out))) {
      assertThat(in).hasContent("label\n0\n1\n");
    }
  }

  @Test
  void aPackedModelScoresTheSame() {
    List<String> expected = score(ROWS).lines();
    Path packed = folder.resolve("model.cord");
    assertThat(Run.of("pack", model, "-o", packed).lines()).isEmpty();
    assertThat(Run.withInput(ROWS, "score", packed, "-").lines()).isEqualTo(expected);
  }

  @Test
  void threadsKeepTheOrderOfRows() {
    StringBuilder rows = new StringBuilder("unit_price,kind\n");
    List<String> expected = new ArrayList<>(List.of("margin"));
    SplittableRandom random = new SplittableRandom(1);
    for (int row = 0; row < 20_000; row++) {
      boolean dear = random.nextBoolean();
      rows.append(dear ? "2,x\n" : "1,x\n");
      expected.add(dear ? "1" : "-1");
    }
    assertThat(score(rows.toString(), "--output=margin", "--threads=4").lines())
        .isEqualTo(expected);
  }

  @Test
  void aFailedRunLeavesTheOldOutput() throws IOException {
    Path out = Files.writeString(folder.resolve("out.csv"), "old");
    score(ROWS + "x,9,cheap\n", "-o", out)
        .assertFailed(1, "standard input, line 4, column 3", "'cheap'");
    assertThat(out).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("model.txt", "out.csv");
    assertThat(score(ROWS, "-o", out, "--output=label").lines()).isEmpty();
    assertThat(out).hasContent("label\n0\n1\n");
  }

  @Test
  void badInputIsExitOneWithOneMessage() throws IOException {
    score("kind,unit_prize\nx,1\n").assertFailed(1, "no column 'unit_price'", "'unit_prize'");
    Run.of("score", model, folder.resolve("absent.csv"))
        .assertFailed(1, "absent.csv", "no such file");
    Run.of("score", folder, "-").assertFailed(1, folder.toString());
    score(ROWS, "-o", folder.resolve("absent/out.csv")).assertFailed(1, "cannot write", "out.csv");
    Files.writeString(model, MODEL.substring(0, 200));
    score(ROWS).assertFailed(1, "model.txt", "cut short");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--rounds=3",
        "--rounds=0",
        "--rounds=some",
        "--threads=0",
        "--output=odds",
        "--threshold=0.5",
        "--delimiter=ab",
        "--decimal=x",
        "--encoding=nope",
        "--unknown"
      })
  void aWrongCallIsExitTwo(String option) {
    score(ROWS, option).assertFailed(2, "cordwood: ");
  }

  @Test
  void noCommandIsAWrongCallAndSoIsOverwritingAnInput() {
    Run.of().assertFailed(2, "--help");
    score(ROWS, "-o", model).assertFailed(2, "would replace");
    Run.of("pack", model, "-o", model).assertFailed(2, "would replace");
    assertThat(model).hasContent(MODEL);
  }

  @Test
  void aClosedPipeEndsQuietlyButAFullDiskDoesNot() {
    assertThat(Run.into(failingWith("Broken pipe"), ROWS, "score", model, "-"))
        .isEqualTo(new Run(0, "", ""));
    Run.into(failingWith("No space left on device"), ROWS, "score", model, "-")
        .assertFailed(1, "No space left");
  }

  @Test
  void verboseNamesTheKernels() {
    assertThat(score(ROWS, "-v").err()).contains("-bit vectors; batch: sweep for 2 trees");
  }

  private Run score(String rows, Object... options) {
    return Run.withInput(
        rows, Stream.concat(Stream.of("score", model, "-"), Stream.of(options)).toArray());
  }

  private static OutputStream failingWith(String message) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        throw new IOException(message);
      }

      @Override
      public void write(byte[] bytes, int start, int length) throws IOException {
        throw new IOException(message);
      }
    };
  }
}
