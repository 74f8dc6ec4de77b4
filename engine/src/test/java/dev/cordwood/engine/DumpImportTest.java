package dev.cordwood.engine;

import static dev.cordwood.engine.ModelException.Reason.DAMAGED;
import static dev.cordwood.engine.ModelException.Reason.UNRECOGNIZED;
import static dev.cordwood.engine.ModelException.Reason.UNSUPPORTED;
import static dev.cordwood.engine.Scoring.assertRefused;
import static dev.cordwood.engine.Scoring.edit;
import static dev.cordwood.engine.Scoring.score;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The JSON dumps of XGBoost and LightGBM.
class DumpImportTest {
  static final String TREE =
      """
      {"nodeid":0,"split":"f2","split_condition":1.5,"yes":1,"no":2,"missing":2,"children":[
        {"nodeid":1,"leaf":-1},{"nodeid":2,"leaf":3}]}""";

  private static final String DUMP = "[" + TREE + "]";

  @TempDir Path folder;

  @Test
  void xgboostsDumpsGiveItsAnswersOnceTheyHaveTheirObjective() {
    new LibraryModel("dumps/xgboost-logistic.json")
        .assertGivesTheLibrarysAnswers(dump -> dump.withBaseScore("binary:logistic", 0.25));
    new LibraryModel("dumps/xgboost-classes.json")
        .assertGivesTheLibrarysAnswers(
            dump -> dump.withBaseScore("multi:softprob", 0.25, 0.25, 0.25));
  }

  @Test
  void aDumpIsNeitherScoredNorSavedWithoutItsBaseScore() {
    try (Forest dump = Scoring.load(folder, DUMP);
        Forest joined = dump.append(dump)) {
      List<ThrowingCallable> uses =
          List.of(
              () -> Scorer.builder(dump),
              () -> Scorer.builder(joined),
              () -> dump.save(OutputStream.nullOutputStream()),
              () -> dump.save(folder.resolve("dump.cord")),
              () -> dump.saveXgboostJson(folder.resolve("dump.json")));
      for (ThrowingCallable use : uses) {
        assertThatThrownBy(use)
            .isInstanceOf(ModelException.class)
            .hasMessageContaining(
                "lacks the objective and base score; give them with --base-score");
      }
    }
  }

  @Test
  void madeUpNamesArePositionsAndTreesMayBeStrings() {
    for (String dump : List.of(DUMP, "[" + quoted(TREE) + "]")) {
      try (Forest forest = Scoring.load(folder, dump).withBaseScore(0.5)) {
        assertThat(forest.featureNames()).isEmpty();
        assertThat(score(forest, Output.PREDICTION, 9, 9, 1.4, 0, 0, 1.5, 0, 0, NaN))
            .containsExactly(-0.5, 3.5, 3.5);
      }
    }
  }

  @Test
  void vectorLeavesGiveSeveralOutputs() {
    String dump = edit(edit(DUMP, "-1}", "[1,2]}"), "3}", "[3,4]}");
    try (Forest forest = Scoring.load(folder, dump).withBaseScore(10)) {
      assertThat(score(forest, Output.PREDICTION, 0, 0, 2)).containsExactly(13, 14);
    }
  }

  @Test
  void aBaseScoreMustSuitTheDump() {
    try (Forest dump = Scoring.load(folder, DUMP);
        Forest whole = Scoring.load(folder, TestModels.XGBOOST)) {
      assertUnsuitable(() -> whole.withBaseScore(0), "only an XGBoost dump");
      assertUnsuitable(() -> dump.withBaseScore(), "needs one base score");
      assertUnsuitable(() -> dump.withBaseScore(NaN), "impossible");
      assertUnsuitable(() -> dump.withBaseScore(0, 0), "1 trees are not whole rounds of 2");
      assertUnsuitable(() -> dump.withBaseScore("binary:logistic", 2), "impossible");
      assertUnsuitable(() -> dump.withBaseScore("multi:softprob", 0), "a base score for each");
      assertUnsuitable(() -> dump.withBaseScore("logistic", 0.5), "'logistic' is not supported");
    }
  }

  @Test
  void anIndicatorIsReadOnlyWhereTheDumpShowsWhere1Goes() {
    String indicator = edit(edit(DUMP, "\"split_condition\":1.5,", ""), "\"missing\":2,", "");
    assertRefused(folder, indicator, UNSUPPORTED, "threshold of the indicator 'f2'");
    String turned = edit(indicator, "\"yes\":1,\"no\":2", "\"yes\":2,\"no\":1");
    try (Forest forest = Scoring.load(folder, turned).withBaseScore(0)) {
      assertThat(score(forest, Output.MARGIN, 0, 0, 1, 0, 0, 0, 0, 0, NaN))
          .containsExactly(3, -1, -1);
    }
  }

  @Test
  void aSearchEnginesWrapperGivesTheObjectiveTheOrderAndNoBaseScore() {
    String definition = "{\"objective\":\"binary:logistic\",\"splits\":" + DUMP + "}";
    for (String form : List.of(definition, quoted(definition))) {
      try (Forest forest = Scoring.load(folder, stored("model/xgboost+json", form))) {
        assertThat(forest.featureNames()).containsExactly("f2", "other");
        assertThat(score(forest, Output.PREDICTION, 2, 0))
            .containsExactly(new double[] {1 / (1 + Math.exp(-3))}, within(1e-7));
      }
    }
    String upload = stored("model/xgboost+json", DUMP);
    assertRefused(folder, edit(upload, "xgboost+json", "linear"), UNSUPPORTED, "'model/linear'");
    assertRefused(
        folder,
        edit(upload, "\"type\"", "\"feature_normalizers\":{\"f2\":{}},\"type\""),
        UNSUPPORTED,
        "feature_normalizers");
  }

  @Test
  void brokenDumpsAreRefused() {
    assertRefused(folder, edit(DUMP, "\"no\":2", "\"no\":7"), DAMAGED, "node 7, which is not");
    assertRefused(folder, edit(DUMP, "\"no\":2", "\"no\":1"), DAMAGED, "both yes and no");
    assertRefused(folder, "[\"0:leaf=1\\n\"]", UNRECOGNIZED, "dump_format='json'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"classes", "linear", "forest"})
  void lightgbmsDumpIsItsTextInOtherWords(String name) {
    LibraryModel dumped = new LibraryModel("dumps/lightgbm-" + name + ".json");
    dumped.assertGivesTheLibrarysAnswers();
    try (Forest dump = dumped.load();
        Forest text = new LibraryModel("dumps/lightgbm-" + name + ".txt").load()) {
      assertThat(dump.categories(1)).isEqualTo(text.categories(1)).isNotEmpty();
      assertThat(dump.importance(Importance.COVER).orElseThrow())
          .isEqualTo(text.importance(Importance.COVER).orElseThrow());
      for (int tree = 0; tree < text.treeCount(); tree++) {
        assertThat(dump.tree(tree).toText()).isEqualTo(text.tree(tree).toText());
      }
    }
  }

  /// What Elasticsearch gives for a stored model.
  static String stored(String type, String definition) {
    return """
        {"_source":{"model":{"feature_set":{"features":[{"name":"f2"},{"name":"other"}]},
          "model":{"type":"%s","definition":%s}}}}"""
        .formatted(type, definition);
  }

  static String quoted(String text) {
    return '"' + text.replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }

  private static void assertUnsuitable(ThrowingCallable call, String words) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words);
  }
}
