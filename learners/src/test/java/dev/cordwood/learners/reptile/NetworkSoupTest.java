package dev.cordwood.learners.reptile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.Dataset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NetworkSoupTest {
  private static final double[] ROW = {2.5};

  @Test
  void weightsMeanTheSameUnderOtherScales() {
    ReptileNetwork giver = trained(1, 3);
    Map<String, double[]> weights = giver.namedWeights();
    assertThat(weights).containsOnlyKeys("weight:1", "bias:1", "weight:2", "bias:2");
    double expected = weights.get("bias:2")[0];
    for (int unit = 0; unit < 3; unit++) {
      double sum = weights.get("weight:1")[unit] * ROW[0] + weights.get("bias:1")[unit];
      expected += weights.get("weight:2")[unit] * Math.tanh(sum);
    }
    assertThat(giver.predict(ROW)).isCloseTo(expected, within(1e-9));
    assertThat(trained(7, 3).withNamedWeights(weights).predict(ROW))
        .isCloseTo(expected, within(1e-9));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> trained(1, 4).withNamedWeights(weights))
        .withMessageContaining("'weight:1' must be finite, and number 4");
  }

  @Test
  void aSoupWithoutHiddenLayersPredictsTheMean() {
    ReptileNetwork one = trained(1);
    ReptileNetwork two = trained(7);
    assertThat(ReptileNetwork.soups().weighted(List.of(one, two), 3, 1).model().predict(ROW))
        .isCloseTo((3 * one.predict(ROW) + two.predict(ROW)) / 4, within(1e-9));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ReptileNetwork.soups().uniform(List.of(one, trained(1, 3))))
        .withMessageContaining("layers");
  }

  private static ReptileNetwork trained(float scale, int... hiddenUnits) {
    float[] rows = {scale, 2 * scale, 3 * scale, 4 * scale};
    float[] targets = {11, 12, 30 * scale, 40 * scale};
    return ReptileTrainer.builder()
        .reptile(Reptile.builder().rounds(20).build())
        .hiddenUnits(hiddenUnits)
        .build()
        .train(Dataset.of(rows, 1, targets), new int[] {0, 0, 1, 1});
  }
}
