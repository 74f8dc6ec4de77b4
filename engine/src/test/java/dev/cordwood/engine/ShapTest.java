package dev.cordwood.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/// `ShapKernelTest` in `kernels/core` holds the values of larger forests to their definition.
class ShapTest {
  @ParameterizedTest
  @EnumSource(names = {"SHAP", "SHAP_INTERACTIONS"})
  void modelsThatCannotBeExplainedSayWhy(Output output) {
    String linear =
        "leaf_value=1 2\nis_linear=1\nleaf_const=1 2\nnum_features=1 0\nleaf_features=2\nleaf_coeff=0.5";
    Map.of(
            TestModels.LIGHTGBM,
            "training weight",
            Scoring.edit(TestModels.LIGHTGBM, "leaf_value=1 2", linear),
            "linear leaves")
        .forEach(
            (model, words) -> {
              try (Forest forest = Forest.load(model.getBytes(UTF_8))) {
                assertThatIllegalArgumentException()
                    .isThrownBy(Scorer.builder(forest).output(output)::build)
                    .withMessageContaining(words);
              }
            });
  }

  /// With no feature known, one or both, the tree's expected value is 2, 4 or 8. So each feature
  /// adds 2 alone, and together they add a further 2, which they share.
  @Test
  void twoFeaturesThatMustBothHoldInteract() {
    try (Forest forest = bothMustHold(2, 1);
        LiveScorer live =
            LiveScorer.builder()
                .scorer(settings -> settings.output(Output.SHAP_INTERACTIONS))
                .build(forest)) {
      float[] matrix = new float[live.outputWidth()];
      live.predict(new float[] {1, 1}, 1, matrix);
      assertThat(matrix).containsExactly(2, 1, 0, 1, 2, 0, 0, 0, 2);
    }
  }

  @Test
  void interactionsAreNamedByOutputAndPair() {
    try (Forest forest = bothMustHold(2, 2);
        Scorer scorer = Scorer.builder(forest).output(Output.SHAP_INTERACTIONS).build()) {
      assertThat(scorer.resultNames())
          .hasSize(scorer.outputWidth())
          .doesNotHaveDuplicates()
          .startsWith("interaction_0_f0:f0", "interaction_0_f0:f1", "interaction_0_f0:bias")
          .endsWith("interaction_1_bias:f1", "interaction_1_bias:bias");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"counters", "classes-count", "one-vs-all", "lossguide"})
  void interactionsAreSymmetricAndAddUpToTheShapValues(String name) {
    try (Forest forest = new LibraryModel("catboost/" + name + ".cbm").load()) {
      int side = forest.featureCount() + 1;
      double[] rows =
          new SplittableRandom(1).doubles(700L * (side - 1), -2, 2).map(Math::rint).toArray();
      double[] matrices =
          Scoring.score(Scorer.builder(forest).output(Output.SHAP_INTERACTIONS).threads(2), rows);
      double[] sums = new double[matrices.length / side];
      Arrays.setAll(sums, i -> Arrays.stream(matrices, i * side, (i + 1) * side).sum());
      assertThat(sums).containsExactly(Scoring.score(forest, Output.SHAP, rows), within(1e-12));
      double[] transposed = new double[matrices.length];
      Arrays.setAll(
          transposed, i -> matrices[i - i % (side * side) + i % side * side + i / side % side]);
      assertThat(transposed).isEqualTo(matrices);
    }
  }

  @ParameterizedTest
  @CsvSource({"4096, 1, 1 x 4097 x 4097", "1000, 17, 17 x 1001 x 1001", "70000, 1, 70001"})
  void tooManyInteractionsAreRefused(int features, int outputs, String size) {
    try (Forest forest = bothMustHold(features, outputs)) {
      assertThatIllegalArgumentException()
          .isThrownBy(Scorer.builder(forest).output(Output.SHAP_INTERACTIONS)::build)
          .withMessageContainingAll(size, "the limit is 16777216");
    }
  }

  /// One tree, which gives 8 if the first two features are above 0. Each split halves the weight.
  private static Forest bothMustHold(int features, int outputs) {
    List<Node> nodes =
        List.of(
            new Node(new Node.NumericSplit(0, 0, false, false, 1, 2), 0, 4, 0),
            new Node(new Node.Leaf(0), 1, 2, 0),
            new Node(new Node.NumericSplit(1, 0, false, false, 3, 4), 2, 2, 0),
            new Node(new Node.Leaf(0), 3, 1, 0),
            new Node(new Node.Leaf(8), 4, 1, 0));
    ForestBuilder builder = new ForestBuilder(TestModels.metadata(features, outputs));
    builder.addTree(0, 0, nodes.size(), 0, nodes::get);
    return new Forest(builder.build(), "both");
  }
}
