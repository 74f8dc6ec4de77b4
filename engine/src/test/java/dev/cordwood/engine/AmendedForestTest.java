package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.edit;
import static dev.cordwood.engine.TestModels.LIGHTGBM;
import static dev.cordwood.engine.TestModels.XGBOOST;
import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// What users supply for a model whose file lacks it.
class AmendedForestTest {
  private static final int VERSION_AT = 8;
  private static final String STORES_999 =
      edit(
          XGBOOST,
          "\"attributes\":{}",
          "\"attributes\":{\"scikit_learn\":\"{\\\"max_depth\\\": 3, \\\"missing\\\": 999.0}\"}");

  @Test
  void namesAreUsedAndStored() {
    String classifier = edit(LIGHTGBM, "=regression", "=binary sigmoid:1");
    try (Forest named =
            load(classifier)
                .withFeatureNames(List.of("p", "q", "r"))
                .withClassNames(List.of("no", "yes"));
        Forest forest = Forest.load(bytesOf(named));
        Scorer scorer = Scorer.builder(forest).output(Output.MARGIN).build()) {
      assertThat(bytesOf(named)[VERSION_AT]).isEqualTo((byte) 1);
      assertThat(forest.task()).isEqualTo(Task.CLASSIFICATION);
      assertThat(forest.classCount()).isEqualTo(2);
      assertThat(forest.classNames()).containsExactly("no", "yes");
      assertThat(scorer.predictOne(forest.newRow().set("p", 2).set("q", "y"))).isEqualTo(12);
    }
  }

  @Test
  void namesMustFit() {
    try (Forest forest = load(LIGHTGBM)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> forest.withFeatureNames(List.of("p", "q")))
          .withMessage("the model needs 3 feature names, not 2");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> forest.withFeatureNames(List.of("p", "q", "p")))
          .withMessageContaining("'p' is given twice");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> forest.withClassNames(List.of("no", "yes")))
          .withMessageContaining("regression");
    }
  }

  @Test
  void closingEitherForestClosesBoth() {
    Forest loaded = load(LIGHTGBM);
    loaded.withMissingValue(0).close();
    assertThatIllegalStateException().isThrownBy(() -> loaded.tree(0));
  }

  @Test
  void aStoredMarkerIsHonouredUntilItIsTakenAway(@TempDir Path folder) {
    try (Forest forest = load(STORES_999);
        Forest packed = Forest.load(bytesOf(forest));
        Forest without = Forest.load(bytesOf(forest.withMissingValue(NaN)))) {
      assertThat(bytesOf(forest)[VERSION_AT]).isEqualTo((byte) 2);
      assertThat(Scoring.score(packed, Output.MARGIN, 999, 0, 998, 0)).containsExactly(11.5, 12.5);
      assertThat(Scoring.score(without, Output.MARGIN, 999, 0)).containsExactly(12.5);
      forest.saveXgboostJson(folder.resolve("exported.json"));
      try (Forest exported = Forest.load(folder.resolve("exported.json"))) {
        assertThat(exported.missingValue()).isEqualTo(999);
      }
    }
  }

  @Test
  void aMarkerIsComparedAsTheSourceLibraryCompares() {
    double beside = Math.nextUp(99.9);
    try (Forest xgboost = load(XGBOOST).withMissingValue(99.9);
        Forest lightgbm = load(LIGHTGBM).withMissingValue(99.9)) {
      assertThat(Scoring.score(xgboost, Output.MARGIN, 99.9, 0, beside, 0))
          .containsExactly(11.5, 11.5);
      assertThat(Scoring.score(lightgbm, Output.MARGIN, 99.9, 0, 0, 99.9f, 0, 0, beside, 0, 0))
          .containsExactly(21, 21, 22);
    }
  }

  @Test
  void onlyXgboostTakesTheCodeOfALabelForItsMarker() {
    try (Forest xgboost = load(XGBOOST).withMissingValue(0);
        Forest lightgbm = load(LIGHTGBM).withMissingValue(1)) {
      assertThat(Scoring.score(xgboost, Output.MARGIN, 2, 0)).containsExactly(22.5);
      assertThat(Scoring.score(lightgbm, Output.MARGIN, 2, 1, 0)).containsExactly(12);
    }
  }

  @Test
  void aLiveModelKeepsAMarkerThatItsSuccessorsFileWouldLack() {
    try (Forest live = load(XGBOOST).withMissingValue(-1);
        Forest next = load(XGBOOST)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Interchange.keepsPositions(live, next, LiveScorer.builder().settings()))
          .withMessageContaining("marker");
    }
  }

  @Test
  void xgboostsIntegerLabelsKeepAllTheirBits() {
    String text = "{\"offsets\":[0,1,3,4,5],\"values\":[120,-61,-87,121,122]}";
    String wide =
        edit(XGBOOST, text, "{\"type\":15,\"values\":[9007199254740992,9007199254740993]}");
    try (Forest forest = load(wide);
        Forest unsigned = load(edit(XGBOOST, text, "{\"type\":12,\"values\":[3,-536]}"));
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(scorer.predictOne(forest.newRow().set("b", (1L << 53) + 1))).isEqualTo(21.5f);
      assertThat(scorer.predictOne(forest.newRow().set("b", 1L << 53))).isEqualTo(11.5f);
      assertThat(unsigned.categories(1)).containsExactly("3", "65000");
    }
  }

  private static byte[] bytesOf(Forest forest) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    forest.save(bytes);
    return bytes.toByteArray();
  }

  private static Forest load(String model) {
    return Forest.load(model.getBytes(UTF_8));
  }
}
