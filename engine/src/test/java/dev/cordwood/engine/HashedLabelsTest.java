package dev.cordwood.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.labels.LabelHash;
import dev.cordwood.engine.model.ForestAccess;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/// The models are CatBoost 1.2.10's.
class HashedLabelsTest {
  private static final Path MODELS = Path.of("src/test/resources/models/labels");

  /// Its truth values `b`, and its texts `k` of `1.0` to `3.0`, have no counter of their own.
  @Test
  void findsTheSpellingOfAFeatureThatIsUsedOnlyInCombinations() {
    try (Forest forest = Forest.load(MODELS.resolve("combined.cbm"));
        Scorer scorer = Scorer.builder(forest).build()) {
      Row row = forest.newRow().set("a", "q");
      assertThat(scorer.predictOne(row.set("b", true).set("k", "1.0")))
          .isCloseTo(8.157226f, within(1e-5f));
      assertThat(scorer.predictOne(row.set("b", "False").set("k", 3)))
          .isCloseTo(11.184725f, within(1e-5f));

      assertThat(forest.categoryCode(1, "True")).isEqualTo(LabelHash.of("1"));
      assertThat(forest.categoryCode(2, "2.0")).isEqualTo(LabelHash.of("2.0"));
      assertThat(ForestAccess.ruleOf(forest, 2).knows("3.0")).isTrue();
      assertThat(forest.isUnseenLabel(2, "4.0")).isTrue();
      assertThat(forest.isUnseenLabel(0, "q ")).isTrue();
    }
  }

  /// It was trained on `north` with and without a space after it, and tests only the first.
  @Test
  void aOneHotLabelThatNoSplitTestsIsNeitherKnownNorUnseen() {
    try (Forest forest = Forest.load(MODELS.resolve("one-hot.cbm"))) {
      assertThat(ForestAccess.ruleOf(forest, 4).knows("north")).isTrue();
      assertThat(ForestAccess.ruleOf(forest, 4).knows("north ")).isFalse();
      assertThat(forest.isUnseenLabel(4, "north ")).isFalse();
      assertThat(forest.categoryCode(4, "north ")).isEqualTo(LabelHash.of("north "));
      assertThat(forest.categoryCode(4, "1.0E7")).isEqualTo(LabelHash.of("10000000"));
      assertThat(forest.categoryCodeOfText(4, "3.0")).isEqualTo(LabelHash.of("3.0"));
      assertThat(forest.categoryCode(4, "1e3")).isEqualTo(LabelHash.of("1e3"));
      assertThat(forest.categoryCode(4, "007")).isEqualTo(LabelHash.of("007"));
    }
  }
}
