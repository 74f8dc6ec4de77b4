package dev.cordwood.learners.reptile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.DataException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReptileTest {
  @Test
  void oneStepGivesThePublishedValues() {
    double[] start = {1, 2, 3};
    ReptileTask fixed =
        (unused, gradient) -> System.arraycopy(new double[] {0.5, -0.5, 0}, 0, gradient, 0, 3);
    Reptile reptile = Reptile.builder().innerSteps(1).outerRate(1).innerRate(0.1).build();
    assertThat(reptile.step(start, fixed))
        .containsExactly(new double[] {0.95, 2.05, 3}, within(1e-15));
    assertThat(start).containsExactly(1, 2, 3);
  }

  @Test
  void eachInnerStepHasAFreshGradient() {
    // Each step halves the distance to 8. With a stale gradient, three would overshoot to 12.
    Reptile reptile = Reptile.builder().innerSteps(3).innerRate(0.5).outerRate(0.25).build();
    assertThat(reptile.adapt(new double[1], bowl(8, 1))).containsExactly(7);
    assertThat(reptile.step(new double[1], bowl(8, 1))).containsExactly(1.75);
  }

  @Test
  void theOuterRateFalls() {
    Reptile reptile = Reptile.builder().rounds(2).innerSteps(1).innerRate(1).outerRate(0.5).build();
    assertThat(reptile.train(new double[1], unused -> bowl(8, 1))).containsExactly(4 + 0.25 * 4);
  }

  @Test
  void settlesWhereAllTasksAreNearRatherThanAtThePooledOptimum() {
    // The pooled loss is least at 0.9. Ten steps pull by 1 - (1 - 0.1 c)^10 for a curvature c.
    double gentle = 1 - Math.pow(0.9, 10);
    double steep = 1 - Math.pow(0.1, 10);
    double[] start =
        Reptile.builder()
            .rounds(20_000)
            .innerRate(0.1)
            .outerRate(0.01)
            .build()
            .train(new double[1], random -> random.nextBoolean() ? bowl(0, 1) : bowl(1, 9));
    assertThat(start[0]).isCloseTo(steep / (steep + gentle), within(0.03));
  }

  @Test
  void refusesWhatIsNotFinite() {
    Reptile reptile = Reptile.builder().build();
    assertThatThrownBy(() -> reptile.adapt(new double[1], bowl(Double.NaN, 1)))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("parameter 0 became NaN");
    assertThatThrownBy(() -> reptile.train(new double[1], unused -> bowl(1, 1000)))
        .hasMessageContaining("inner rate is too high");
    assertThatThrownBy(() -> reptile.step(new double[0], bowl(1, 1)))
        .hasMessageContaining("at least one parameter");
    assertThatThrownBy(() -> Reptile.builder().innerSteps(0)).hasMessageContaining("at least 1");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theNetworksGradientMatchesItsLoss(int outputs) {
    int[] sizes = {2, 4, 3, outputs};
    Layers layers = new Layers(sizes);
    double[] parameters = Layers.draw(sizes, new SplittableRandom(1));
    double[] rows = {9, 9, 0.4, -1.2};
    double[] gradient = new double[parameters.length];
    layers.addGradient(parameters, rows, 1, 2, 0.5, gradient);
    for (int i = 0; i < parameters.length; i++) {
      double[] above = parameters.clone();
      double[] below = parameters.clone();
      above[i] += 1e-5;
      below[i] -= 1e-5;
      double slope = (layers.loss(above, rows, 1, 2) - layers.loss(below, rows, 1, 2)) / 2e-5;
      assertThat(gradient[i]).isCloseTo(0.5 * slope, within(1e-8));
    }
  }

  private static ReptileTask bowl(double bottom, double curvature) {
    return (parameters, gradient) -> gradient[0] += curvature * (parameters[0] - bottom);
  }
}
