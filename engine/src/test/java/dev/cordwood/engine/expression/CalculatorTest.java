package dev.cordwood.engine.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/// Expressions of constants are worked out by the same instructions that score rows.
class CalculatorTest {
  private final Calculator floats = new ExpressionGraph().in(Precision.FLOAT32);

  @Test
  void eachResultIsRoundedAndADotProductOnlyOnceATerm() {
    float x = 1 + Math.ulp(1f);
    Expression square = floats.multiply(floats.constant(x), floats.constant(x));
    Expression fused = floats.apply(Operation.DOT, constants(x * x, x), -1, x);

    assertThat(square.constant()).isEqualTo(x * x);
    assertThat(fused.constant()).isEqualTo(Math.fma(x, x, -(x * x))).isNotZero();
  }

  @Test
  void aSortKeepsTheOrderOfEqualValues() {
    List<Expression> values = constants(3, 1, 3, 0);
    List<Expression> positions = floats.sortedPositions(values);

    assertThat(positions).isEqualTo(constants(3, 1, 0, 2));
    assertThat(floats.pick(positions.get(1), values).constant()).isEqualTo(1);
    assertThat(floats.pick(floats.constant(4), values).constant()).isNaN();
    assertThat(floats.apply(Operation.ARGMAX, values).constant()).isZero();
  }

  @Test
  void theFirstOfTheNearestPointsWins() {
    double[] points = {0, 2, 2, 4};
    List<Expression> found =
        constants(-5, 1, 1.5, 3, 3.5, 1e30).stream()
            .map(x -> floats.apply(Operation.NEAREST, List.of(x), points))
            .toList();

    // In float32, 1e30 is as far from 0 as from 4.
    assertThat(found).isEqualTo(constants(0, 0, 1, 1, 3, 0));
  }

  @Test
  void linksDoNotOverflow() {
    assertThat(floats.link(Link.SOFTMAX, constants(500, 500))).isEqualTo(constants(0.5, 0.5));
    assertThat(floats.link(Link.SIGMOID, constants(-500, 0, 500))).isEqualTo(constants(0, 0.5, 1));
  }

  @Test
  void unorderedBoundsAndTooManyOperationsAreRefused() {
    assertThatThrownBy(() -> floats.bucket(floats.constant(0), new double[] {2, 1}, new double[3]))
        .hasMessageContaining("BUCKET has the wrong operands or parameters");
    assertThatThrownBy(
            () -> {
              for (int i = 0; i <= Limits.MAX_EXPRESSIONS; i++) {
                floats.constant(i);
              }
            })
        .hasMessageContaining("the limit is " + Limits.MAX_EXPRESSIONS);
  }

  private List<Expression> constants(double... values) {
    return Arrays.stream(values).mapToObj(floats::constant).toList();
  }
}
