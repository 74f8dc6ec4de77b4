package dev.cordwood.engine;

import static dev.cordwood.engine.ModelException.Reason.DAMAGED;
import static dev.cordwood.engine.ModelException.Reason.UNSUPPORTED;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OnnxImportTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"sklearn-forest", "sklearn-boosting", "lightgbm-categories", "xgboost-categories"})
  void exportsGiveTheRuntimesAnswers(String name) {
    model(name).assertGivesTheLibrarysAnswers();
  }

  @Test
  void logisticAppliesThoughNoLeafIsNegative() {
    try (Forest forest = model("no-negative-leaf").load()) {
      assertThat(forest.tree(0).toText())
          .containsPattern("leaf \\d+ = ")
          .doesNotContainPattern("leaf \\d+ = -");
    }
    model("no-negative-leaf").assertGivesTheLibrarysAnswers();
  }

  @Test
  void chainsOfEqualityTestsBecomeTheTrainersOwnSplits() {
    try (Forest forest = model("lightgbm-categories").load()) {
      assertThat(forest.tree(0).leafCount()).isEqualTo(24);
      assertThat(forest.tree(1).leafCount()).isEqualTo(24);
    }
    try (Forest forest = model("xgboost-categories").load()) {
      assertThat(forest.tree(0).depth()).isEqualTo(3);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"listed", "linked"})
  void otherSharedChildrenAreCopied(String layout) {
    model(layout + "-shared").assertGivesTheLibrarysAnswers();
    model(layout + "-short-ladder").assertGivesTheLibrarysAnswers();
  }

  @ParameterizedTest
  @ValueSource(strings = {"listed", "linked"})
  void copyingIsBounded(String layout) {
    Scoring.assertRefused(
        folder, model(layout + "-long-ladder").bytes(), UNSUPPORTED, "share children so often");
  }

  @ParameterizedTest
  @ValueSource(strings = {"listed", "linked"})
  void aCycleIsDamage(String layout) {
    Scoring.assertRefused(
        folder, model(layout + "-cycle").bytes(), DAMAGED, "node 0 is part of a cycle");
  }

  /// Each edit keeps its length, which protobuf has stored.
  @ParameterizedTest
  @CsvSource({
    "listed-shared, BRANCH_GT, BRANCH_XX, UNSUPPORTED, node mode 'BRANCH_XX'",
    "no-negative-leaf, LOGISTIC, LOGISTIX, UNSUPPORTED, post_transform 'LOGISTIX'",
    "no-negative-leaf, Identity, Softsign, UNSUPPORTED, operator 'Softsign' at node",
    "listed-shared, TreeEnsemble, TreeAssembly, UNSUPPORTED, no tree ensemble",
    "listed-shared, nodes_values, nodes_unused, DAMAGED, nodes_values has 0 entries instead of 10",
    "linked-shared, leaf_weights, leaf_heights, DAMAGED, leaf_weights has 0 entries instead of 3"
  })
  void aFaultIsNamed(
      String name, String sound, String changed, ModelException.Reason reason, String words) {
    String file = Scoring.edit(new String(model(name).bytes(), ISO_8859_1), sound, changed);
    Scoring.assertRefused(folder, file.getBytes(ISO_8859_1), reason, words);
  }

  @Test
  void aCutShortFileIsDamaged() {
    byte[] whole = model("sklearn-forest").bytes();
    Scoring.assertRefused(folder, Arrays.copyOf(whole, whole.length / 2), DAMAGED, "cut short");
  }

  private static LibraryModel model(String name) {
    return new LibraryModel("onnx/" + name + ".onnx");
  }
}
