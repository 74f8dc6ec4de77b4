package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LinearSoupTest {
  private static final Schema PLAIN = Schema.of(List.of("x", "kind"));
  private static final Schema SCHEMA = PLAIN.withCategories(1, List.of("a", "b"));

  @Test
  void weightsAreInTheFeaturesOwnUnits() {
    LinearLearner taught = taught(SCHEMA, Loss.squared(), 1000);
    Map<String, double[]> weights = taught.namedWeights();
    assertThat(weights).containsOnlyKeys("bias", "weight:x", "weight:kind=a", "weight:kind=b");
    double expected =
        weights.get("bias")[0] + 990 * weights.get("weight:x")[0] + weights.get("weight:kind=b")[0];
    double[] row = {990, 1};
    assertThat(taught.predict(row)).isCloseTo(expected, within(1e-9));
    for (LinearLearner taker :
        List.of(LinearLearner.builder(SCHEMA).build(), taught(SCHEMA, Loss.squared(), -5))) {
      byte[] before = taker.toBytes();
      LinearLearner copy = LinearLearner.fromBytes(taker.withNamedWeights(weights).toBytes());
      assertThat(copy.predict(row)).isCloseTo(expected, within(1e-9));
      assertThat(taker.toBytes()).isEqualTo(before);
    }
  }

  @Test
  void weightsThatDoNotFitAreNamed() {
    LinearLearner learner = taught(SCHEMA, Loss.squared(), 0);
    Map<String, double[]> weights = new HashMap<>(learner.namedWeights());
    weights.put("weight:kind=c", new double[1]);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> learner.withNamedWeights(weights))
        .withMessageContaining("no weights 'weight:kind=c'");
    weights.remove("weight:x");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> learner.withNamedWeights(weights))
        .withMessageContaining("'weight:x' are missing");
    List<LinearLearner> unlike = List.of(learner, taught(SCHEMA, Loss.poisson(), 0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LinearLearner.soups().uniform(unlike))
        .withMessageContaining("different meanings");
  }

  @Test
  void aSoupMatchesLabelsAndClassesByName() {
    LinearLearner one = taught(SCHEMA.withClasses(List.of("p", "q", "r")), Loss.softmax(), 0);
    LinearLearner two =
        taught(
            PLAIN.withCategories(1, List.of("b", "c")).withClasses(List.of("r", "p", "q")),
            Loss.softmax(),
            3);
    LinearLearner soup = LinearLearner.soups().uniform(List.of(one, two)).model();
    assertThat(soup.schema().categories(1)).containsExactly("a", "b", "c");
    double[] inOne = {0, 1, Double.NaN};
    double[] inTwo = {Double.NaN, 0, 1};
    for (int code = 0; code < 3; code++) {
      double[] ours = one.margins(new double[] {2, inOne[code]});
      double[] theirs = two.margins(new double[] {2, inTwo[code]});
      double[] mean = {
        (ours[0] + theirs[1]) / 2, (ours[1] + theirs[2]) / 2, (ours[2] + theirs[0]) / 2
      };
      assertThat(soup.margins(new double[] {2, code})).containsExactly(mean, within(1e-9));
    }
  }

  private static LinearLearner taught(Schema schema, Loss loss, double center) {
    LinearLearner learner = LinearLearner.builder(schema).loss(loss).build();
    SplittableRandom random = new SplittableRandom(1);
    for (int row = 0; row < 300; row++) {
      double x = random.nextGaussian();
      int kind = random.nextInt(2);
      learner.learn(new double[] {center + 3 * x, kind}, (x > 0 ? 1 : 0) + kind);
    }
    return learner;
  }
}
