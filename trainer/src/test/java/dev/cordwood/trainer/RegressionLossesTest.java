package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.trainer.loss.Gamma;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.stream.StreamingBooster;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class RegressionLossesTest {
  private static final Samples SEEN = new Samples(2000, 1);
  private static final Samples UNSEEN = new Samples(1000, 2);

  @Test
  void gammaHasTheDerivativesOfItsLikelihood() {
    float[] pair = new float[2];
    ((Gamma) ((LossRule) Loss.gamma()).function()).derive(Math.log(4), 10, pair, 0);
    assertThat(pair).containsExactly(new float[] {1 - 2.5f, 2.5f}, within(1e-6f));
  }

  @Test
  void gammaBeatsTheSquaredLossOnSkewedAmountsAndTakesNoZero() {
    Dataset unseen = UNSEEN.with(Math::exp);
    try (Forest gamma = Samples.trainer(50).loss(Loss.gamma()).build().train(SEEN.with(Math::exp));
        Forest squared = Samples.trainer(50).build().train(SEEN.with(Math::exp))) {
      assertThat(Evaluation.of(gamma, unseen).measure(Metrics.mae()))
          .isLessThan(Evaluation.of(squared, unseen).measure(Metrics.mae()));
    }
    assertThatThrownBy(() -> Samples.trainer(1).loss(Loss.gamma()).build().train(SEEN.twoClasses()))
        .hasMessageContaining("is 0; for the gamma loss it must be above 0");
  }

  @Test
  void theAbsoluteLossFindsTheMedian() {
    try (Forest absolute = train(Loss.absolute());
        Forest median = train(Loss.quantile(0.5))) {
      assertThat(UNSEEN.score(absolute, Output.PREDICTION))
          .isEqualTo(UNSEEN.score(median, Output.PREDICTION));
      assertThat(absolute.objective()).isEqualTo("absolute");
    }
  }

  @Test
  void severalQuantilesAreTheSingleOnesInOrder() {
    // Quantiles this close cross on many rows.
    double[] levels = {0.48, 0.5, 0.9};
    float[][] single = new float[levels.length][];
    for (int i = 0; i < levels.length; i++) {
      try (Forest forest = train(Loss.quantile(levels[i]))) {
        single[i] = UNSEEN.score(forest, Output.PREDICTION);
      }
    }
    try (Forest forest = Forest.load(Samples.bytes(train(Loss.quantiles(0.9, 0.48, 0.5))));
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(scorer.resultNames())
          .containsExactly("quantile_0.48", "quantile_0.5", "quantile_0.9");
      float[] all = UNSEEN.score(forest, Output.PREDICTION);
      int crossings = 0;
      for (int row = 0; row < UNSEEN.count; row++) {
        float[] own = {single[0][row], single[1][row], single[2][row]};
        crossings += own[0] > own[1] ? 1 : 0;
        Arrays.sort(own);
        assertThat(Arrays.copyOfRange(all, 3 * row, 3 * row + 3)).isEqualTo(own);
      }
      assertThat(crossings).isPositive();
    }
  }

  @Test
  void severalQuantilesNeedOneTargetAndABatch() {
    assertThatThrownBy(() -> Loss.quantiles(0.5, 0.5)).hasMessageContaining("must differ");
    assertThatThrownBy(() -> Loss.quantiles(0.5, 1)).isInstanceOf(IllegalArgumentException.class);
    Loss loss = Loss.quantiles(0.1, 0.9);
    Dataset wide = Dataset.of(new float[] {1, 2}, 1, new float[] {1, 2, 3, 4});
    assertThatThrownBy(() -> Samples.trainer(1).loss(loss).build().train(wide))
        .hasMessageContaining("takes one target a row");
    assertThatThrownBy(() -> StreamingBooster.builder(Samples.SCHEMA).loss(loss).build())
        .hasMessageContaining("takes one quantile");
  }

  private static Forest train(Loss loss) {
    return Samples.trainer(10).loss(loss).validationShare(0.1).build().train(SEEN.numbers());
  }
}
