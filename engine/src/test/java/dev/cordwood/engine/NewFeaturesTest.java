package dev.cordwood.engine;

import static dev.cordwood.engine.LiveScorerTest.quick;
import static dev.cordwood.engine.Scoring.edit;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import org.junit.jupiter.api.Test;

class NewFeaturesTest {
  @Test
  void rowsFilledByNameOutlastAddedDroppedAndMovedFeatures() {
    try (LiveScorer live = allowing(Stumps.of(List.of("a", "b"), 1, 10))) {
      NamedRows rows = live.newRows();
      rows.shared().set("a", 1).set("c", true);
      rows.add().set("b", 1.0);
      rows.add().set("a", (String) null).offset(0.5);
      float[] out = new float[2];
      live.predict(rows, out);
      assertThat(out).containsExactly(22, 0.5f);

      live.swap(Stumps.of(List.of("d", "c", "b", "a"), 1000, 100, 10, 1));
      live.predict(rows, out);
      assertThat(out).containsExactly(222, 200.5f);
      assertThat(live.predictOne(rows.get(1).set("d", 1))).isEqualTo(2200.5f);

      live.swap(Stumps.of(List.of("b"), 10));
      live.predict(rows, out);
      assertThat(out).containsExactly(20, 0.5f);
      assertThat(live.predictOne(live.newRow().set("a", 1).set("b", 1))).isEqualTo(20);
    }
  }

  @Test
  void labelsAreLookedUpInTheVersionThatScores() {
    try (LiveScorer live = allowing(Stumps.of(List.of("a"), 1))) {
      Row row = live.newRow().set("a", 2).set("b", "z");
      assertThat(live.predictOne(row)).isEqualTo(2);
      live.swap(Forest.load(TestModels.XGBOOST.getBytes(UTF_8)));
      assertThat(live.predictOne(row)).isEqualTo(22.5f);
      live.swap(Forest.load(edit(TestModels.XGBOOST, "121,122", "122,121").getBytes(UTF_8)));
      assertThat(live.predictOne(row)).isEqualTo(12.5f);
      live.swap(Stumps.of(List.of("b"), 1));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.predictOne(row))
          .withMessageContaining("no labels for feature 'b'");
    }
  }

  @Test
  void rowsFilledByPositionAreRefusedOnceTheyWouldBeMisread() {
    float[] row = {1, 0};
    try (LiveScorer live = allowing(Stumps.of(List.of("a", "b"), 1, 10))) {
      live.swap(Stumps.of(List.of("a", "b"), 2, 10));
      assertThat(live.predictOne(row)).isEqualTo(4);
      for (int swap = 0; swap < 2; swap++) {
        live.swap(Stumps.of(List.of("b", "a"), 10, 2));
        assertThatIllegalStateException()
            .isThrownBy(() -> live.predictOne(row))
            .withMessageContaining("fill rows by name");
      }
      try (HeldModel held = live.hold()) {
        assertThat(held.scorer(Output.PREDICTION).predictOne(row)).isEqualTo(20);
      }
    }
  }

  @Test
  void aModelWithoutNamesToGoByIsRefused() {
    try (LiveScorer live = allowing(Stumps.of(List.of("a", "b"), 1))) {
      assertRefused(live, Stumps.of(List.of("x", "y"), 1), "no feature name in common");
      assertRefused(live, ConstantForests.of(1), "no feature name in common");
    }
    try (LiveScorer live = allowing(ConstantForests.of(1))) {
      assertRefused(
          live, ConstantForests.of(1, TestModels.metadata(3, 1), 1), "their number is 3, not 2");
    }
  }

  @Test
  void withoutTheSettingAnUnknownNameIsAnError() {
    try (LiveScorer live = quick().build(Stumps.of(List.of("a"), 1))) {
      assertThatIllegalArgumentException().isThrownBy(() -> live.newRow().set("b", 1));
    }
  }

  private static LiveScorer allowing(Forest first) {
    return quick().allowNewFeatures(true).build(first);
  }

  private static void assertRefused(LiveScorer live, Forest forest, String cause) {
    try (forest) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.swap(forest))
          .withMessageContaining(cause);
    }
  }
}
