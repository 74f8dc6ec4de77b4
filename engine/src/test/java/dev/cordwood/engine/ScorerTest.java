package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.edit;
import static dev.cordwood.engine.Scoring.score;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.model.ForestBuilder;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScorerTest {
  @TempDir Path folder;

  /// The margins of rows (0, 0) and (2, 0) are -0.5 and 0.5.
  private Forest classifier(String objective) {
    String model =
        edit(TestModels.XGBOOST, "10.0,20.0", objective.contains("logistic") ? "-1.5,0" : "-2,0");
    return Scoring.load(folder, edit(model, "reg:squarederror", objective));
  }

  /// The margins of row (0, 0) are 1.5 and 2.
  private Forest twoClasses(String objective) {
    String model =
        edit(edit(TestModels.XGBOOST, "10.0,20.0", "1.5,0"), "reg:squarederror", objective);
    return Scoring.load(
        folder,
        edit(
            edit(model, "\"num_class\":\"0\"", "\"num_class\":\"2\""),
            "info\":[0,0]",
            "info\":[0,1]"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"binary:logistic", "binary:logitraw"})
  void labelsFollowTheThresholdOnProbabilities(String objective) {
    try (Forest forest = classifier(objective)) {
      Scorer.Builder labels = Scorer.builder(forest).output(Output.LABEL);
      assertThat(score(labels, 0, 0, 2, 0)).containsExactly(0, 1);
      assertThat(score(labels.threshold(0.37), 0, 0, 2, 0)).containsExactly(1, 1);
      assertThat(score(labels.threshold(0.63), 0, 0, 2, 0)).containsExactly(0, 0);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"multi:softprob", "multi:softmax"})
  void twoSoftmaxClassesTakeAThresholdToo(String objective) {
    try (Forest forest = twoClasses(objective)) {
      Scorer.Builder labels = Scorer.builder(forest).output(Output.LABEL);
      assertThat(score(labels, 0, 0)).containsExactly(1);
      assertThat(score(labels.threshold(0.62), 0, 0)).containsExactly(1);
      assertThat(score(labels.threshold(0.63), 0, 0)).containsExactly(0);
    }
  }

  @Test
  void settingsThatDoNotSuitTheModelAreErrors() {
    try (Forest regression = Scoring.load(folder, TestModels.XGBOOST);
        Forest hinge = classifier("binary:hinge")) {
      assertWrong(
          () -> Scorer.builder(regression).output(Output.LABEL).build(), "reg:squarederror");
      assertWrong(
          () -> Scorer.builder(hinge).output(Output.LABEL).threshold(0.2).build(), "binary:hinge");
      assertWrong(() -> Scorer.builder(hinge).threshold(0.2).build(), "label output");
      assertWrong(() -> Scorer.builder(hinge).threshold(Double.NaN), "from 0 to 1");
      assertWrong(() -> Scorer.builder(hinge).rounds(3), "the model's 2");
      assertWrong(() -> Scorer.builder(hinge).threads(0), "threads");
      assertWrong(() -> Scorer.builder(hinge).kernel("quick"), "[sweep, ");
    }
  }

  @Test
  void badArgumentsAreErrorsAndWriteNothing() {
    try (Forest forest = Scoring.load(folder, TestModels.XGBOOST);
        Scorer scorer = Scorer.builder(forest).build()) {
      float[] out = {7, 7, 7, 7};
      MemorySegment segment = MemorySegment.ofArray(out);
      assertWrong(() -> scorer.predict(new float[3], 2, out), "rows holds 3 values");
      assertWrong(() -> scorer.predict(new double[10], 5, out), "out holds 4 values");
      assertWrong(() -> scorer.predict(new float[2], Integer.MAX_VALUE, out), "need 4294967294");
      assertWrong(() -> scorer.predict(new float[2], -1, out), "rowCount is -1");
      assertWrong(() -> scorer.predict(out, 1, out), "same array");
      assertWrong(() -> scorer.predict(segment, 1, segment.asSlice(4)), "overlap");
      assertWrong(
          () -> scorer.predict(MemorySegment.ofArray(new float[2]), 1, segment.asReadOnly()),
          "read-only");
      assertWrong(() -> scorer.predictOne(new float[3]), "the model takes 2");
      assertThat(out).containsOnly(7);
    }
  }

  @Test
  void predictOneNeedsASingleOutput() {
    try (Forest forest = twoClasses("multi:softprob");
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThatThrownBy(() -> scorer.predictOne(new float[2]))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("predict(row, 1, out)");
    }
  }

  @Test
  void aForestWithoutTreesGivesItsBase() {
    try (Forest forest =
        new Forest(new ForestBuilder(TestModels.metadata(1, 2)).build(), "empty")) {
      assertThat(score(forest, Output.MARGIN, new double[700])).hasSize(1400).containsOnly(0);
    }
  }

  @Test
  void aMissingFileIsNamed() {
    assertThatThrownBy(() -> Forest.load(folder.resolve("absent.json")))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageEndingWith("absent.json: no such file or folder");
  }

  private static void assertWrong(
      org.assertj.core.api.ThrowableAssert.ThrowingCallable call, String words) {
    assertThatThrownBy(call)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(words);
  }
}
