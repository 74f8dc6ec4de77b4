package dev.cordwood.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

/// `ShapKernelTest` in `kernels/core` holds the values to their definition.
class ShapTest {
  @Test
  void modelsThatCannotBeExplainedSayWhy() {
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
                assertThatThrownBy(() -> Scorer.builder(forest).output(Output.SHAP).build())
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(words);
              }
            });
  }
}
