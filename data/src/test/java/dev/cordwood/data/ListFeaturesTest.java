package dev.cordwood.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Parquet's lists and Spark's vectors as a model's features.
class ListFeaturesTest {
  /// Has `id`, `label`, the list `pair`, and the vector `features`: null, (1.5, absent, 0), (4, 0,
  /// 6) and all absent.
  private static final TableSource SPARK = fixture("spark");

  @TempDir Path folder;

  @Test
  void theListOfTheModelsWidthIsItsFeaturesAndAbsentEntriesAreZero() throws IOException {
    for (String names : List.of("a b c", "Column_0 Column_1 Column_2")) {
      try (Predictor model = model(names)) {
        assertThat(Samples.scored(TableScorer.builder(model).keep("id"), SPARK))
            .containsExactly("id,prediction", "1,1", "2,-1", "3,-1", "4,-1");
      }
    }
  }

  @Test
  void elementsAreFoundByNameBesideOtherColumns() throws IOException {
    try (Predictor model = model("id pair[1] features[2]")) {
      assertThat(Samples.numbers(Samples.scored(TableScorer.builder(model), SPARK)))
          .containsExactly(1f, -1f, -1f, -1f);
    }
  }

  @Test
  void aListThatDoesNotFitIsNamed() throws IOException {
    try (Predictor model = model("a b c d")) {
      assertThatThrownBy(() -> Samples.scored(TableScorer.builder(model), SPARK))
          .hasMessageContaining("the 3 elements of 'features' are not the model's 4")
          .hasMessageNotContaining("--by-position");
    }
  }

  @Test
  void ofSeveralListsThatFitTheOthersMustBeLeftOut() throws IOException {
    try (Predictor model = model("a b")) {
      TableScorer.Builder scorer = TableScorer.builder(model);
      assertThatThrownBy(() -> Samples.scored(scorer, fixture("types")))
          .hasMessageContaining("the lists 'pair' and 'fixed' both have the model's 2 features");
      scorer.matcher(ColumnMatcher.standard().ignore("visit")).keep("fixed");
      assertThat(Samples.numbers(Samples.scored(scorer, fixture("types"))))
          .containsExactly(-1f, -1f, 1f);
    }
  }

  @Test
  void trainingTakesElementsInTheFilesOrder() {
    try (TrainingTable table =
        TrainingTable.builder(SPARK)
            .target("label")
            .matcher(ColumnMatcher.standard().ignore("pair"))
            .open()) {
      assertThat(table.schema().featureNames())
          .containsExactly("id", "features[0]", "features[1]", "features[2]");
      assertThat(table.dataset().rowCount()).isEqualTo(4);
    }
  }

  @Test
  void resultsKeepTypesAndTakeTheirFormatFromTheFilesName() throws IOException {
    try (Predictor model = model("a b c")) {
      TableScorer.Builder scorer = TableScorer.builder(model).keep("features", "label");
      Path typed = folder.resolve("typed.parquet");
      Path lines = folder.resolve("lines.jsonl");
      scorer.keepTypes(true).build().score(SPARK, typed);
      scorer.keep("label").build().score(TableSource.of(typed), lines);
      assertThat(Files.readAllLines(lines))
          .startsWith("{\"label\":0.0,\"prediction\":1}", "{\"label\":1.0,\"prediction\":-1}");
    }
  }

  @Test
  void aKeptOrNullListDoesNotDisplaceColumnsThatFit() throws IOException {
    try (Predictor model = model("Column_0 Column_1")) {
      assertThat(Samples.scored(TableScorer.builder(model).keep("v"), fixture("list-two")))
          .containsExactly("v,prediction", "\"[3.0,4.0]\",1");
      assertThatThrownBy(() -> Samples.scored(TableScorer.builder(model), fixture("list-null")))
          .hasMessageContaining("('v') is a list, and has no elements in any row");
    }
  }

  @Test
  void anArrayIsNotTakenForOneOffset() throws IOException {
    Path rows = Files.writeString(folder.resolve("rows.json"), "{\"a\":1,\"b\":2,\"m\":[1,2]}");
    try (Predictor model = model("a b")) {
      assertThatThrownBy(
              () -> Samples.scored(TableScorer.builder(model).offset("m"), TableSource.of(rows)))
          .hasMessageContaining("has no column 'm'");
    }
  }

  private static TableSource fixture(String name) {
    return TableSource.of(Path.of("../table/src/test/resources/parquet", name + ".parquet"));
  }

  /// A LightGBM tree that gives 1 if feature 1 is missing, and else -1.
  private Predictor model(String names) throws IOException {
    int count = names.split(" ", -1).length;
    String text =
        """
        tree
        version=v4
        num_class=1
        num_tree_per_iteration=1
        label_index=0
        max_feature_idx=%d
        objective=regression
        feature_names=%s
        feature_infos=%s

        Tree=0
        num_leaves=2
        num_cat=0
        split_feature=1
        threshold=100
        decision_type=8
        left_child=-1
        right_child=-2
        leaf_value=-1 1
        shrinkage=1

        end of trees
        """
            .formatted(count - 1, names, "none ".repeat(count).trim());
    return Predictor.load(Files.writeString(folder.resolve("model.txt"), text));
  }
}
