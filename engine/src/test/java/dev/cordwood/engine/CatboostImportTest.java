package dev.cordwood.engine;

import static dev.cordwood.engine.ModelException.Reason.DAMAGED;
import static dev.cordwood.engine.ModelException.Reason.UNSUPPORTED;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CatboostImportTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "symmetric",
        "scaled",
        "depthwise",
        "lossguide",
        "sum-of-models",
        "classes-count",
        "one-vs-all",
        "class-names"
      })
  void bothFormatsGiveCatboostsAnswers(String name) {
    model(name + ".cbm").assertGivesTheLibrarysAnswers();
    model(name + ".json").assertGivesTheLibrarysAnswers();
  }

  @ParameterizedTest
  @ValueSource(strings = {"infinite-min.cbm", "infinite-max.cbm"})
  void infiniteBordersGiveCatboostsAnswers(String file) {
    model(file).assertGivesTheLibrarysAnswers();
  }

  /// CatBoost cannot write such a border as JSON, so it is edited in.
  @Test
  void aMissingValueIsNotAboveACountersInfiniteBorder() {
    String json =
        Scoring.edit(
                model("counters.json").text(),
                "\"has_nans\":false,\"nan_value_treatment\":\"AsIs\"",
                "\"has_nans\":true,\"nan_value_treatment\":\"AsTrue\"")
            .replaceAll(
                "\"border\":[^,]+(,\"combination_element\":\"float_feature\")",
                "\"border\":1e99$1");
    assertThat(json).contains("1e99");
    try (Forest forest = Scoring.load(folder, json)) {
      for (String shop : "a b c d e f".split(" ", -1)) {
        assertThat(margin(forest, Double.NaN, shop))
            .isEqualTo(margin(forest, Double.POSITIVE_INFINITY, shop));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "depthwise.json, 0 1 2",
    "lossguide.cbm, false true",
    "classes-count.cbm, 0 1 2 3 4 5",
    "class-names.json, tiny small medium huge large"
  })
  void everyDeclaredClassIsNamed(String file, String names) {
    try (Forest forest = model(file).load()) {
      assertThat(String.join(" ", forest.classNames())).isEqualTo(names);
    }
  }

  @Test
  void unseenClassesStayImpossibleInAShorterForest() {
    try (Forest forest = model("classes-count.cbm").load();
        Forest shorter = forest.firstRounds(2)) {
      double[] chances = Scoring.score(shorter, Output.PREDICTION, 0.5, 1);
      assertThat(Arrays.stream(chances).mapToObj(chance -> chance > 0))
          .containsExactly(false, true, true, false, true, false);
      assertThat(Scoring.score(shorter, Output.SHAP, 0.5, 1)).hasSize(3 * (2 + 1));
    }
  }

  @Test
  void countersOfLabelsBordersAndOneHotValuesGiveCatboostsAnswers() {
    assertThat(model("counters.json").text())
        .contains("\"cat_feature_value\"", "\"float_feature\"", "\"cat_feature_exact_value\"");
    model("counters.cbm").assertGivesTheLibrarysAnswers();
    model("counters.json").assertGivesTheLibrarysAnswers();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          classes-count | "class_to_label":[1,2,4] | "class_to_label":[1,2,6] | among its 6 classes
          classes-count | "class_to_label":[1,2,4] | "class_to_label":[1,2,2] | among its 6 classes
          classes-count | "class_to_label":[1,2,4] | "class_to_label":[1,2]   | its 3 outputs
          classes-count | [0.1,-0.2,0.3]           | [0.1,-0.2]               | 2 biases for 3 outputs
          symmetric     | "split_index":1,         | "split_index":99,        | split 99 is out of range
          symmetric     | "flat_feature_index":1   | "flat_feature_index":0   | two features share column 0
          counters      | "ctr_data":{             | "ctr_data":{},"lost":{   | lacks the table of a counter
          """)
  void damageIsNamed(String name, String sound, String damaged, String words) {
    Scoring.assertRefused(
        folder, Scoring.edit(model(name + ".json").text(), sound, damaged), DAMAGED, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          symmetric     | "features_info":{    | "features_info":{"text_features":[{}], | text and embedding
          counters      | "ctr_type":"Borders" | "ctr_type":"Median"                    | 'Median'
          classes-count | "classes_count":6    | "classes_count":70000                  | 70000 classes
          """)
  void whatCannotBeScoredIsNamed(String name, String sound, String changed, String words) {
    Scoring.assertRefused(
        folder, Scoring.edit(model(name + ".json").text(), sound, changed), UNSUPPORTED, words);
  }

  @Test
  void aCutShortBinaryFileIsDamaged() {
    byte[] whole = model("counters.cbm").bytes();
    for (int length : new int[] {100, whole.length - 1}) {
      Scoring.assertRefused(folder, Arrays.copyOf(whole, length), DAMAGED, "cut short");
    }
  }

  private static double margin(Forest forest, double x, String shop) {
    double[] row = {
      x, forest.categoryCode(1, shop), 0, forest.categoryCode(3, "on"), forest.categoryCode(4, "p")
    };
    return Scoring.score(forest, Output.MARGIN, row)[0];
  }

  private static LibraryModel model(String file) {
    return new LibraryModel("catboost/" + file);
  }
}
