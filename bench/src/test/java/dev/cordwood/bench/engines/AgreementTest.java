package dev.cordwood.bench.engines;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class AgreementTest {
  @Test
  void oneBitIsTooMuchForBitsButNotForRounding() {
    float[] expected = {0.25f, 0.5f};
    float[] actual = {0.25f, Math.nextUp(0.5f)};
    assertThatCode(() -> Agreement.ROUNDING.check("ours", actual, expected, 2))
        .doesNotThrowAnyException();
    assertThatThrownBy(() -> Agreement.BITS.check("ours", actual, expected, 2))
        .hasMessage("ours: result 1 is 0.50000006, not 0.5");
  }

  @Test
  void refusesLargerErrorsNanAndMissingResults() {
    float[] nan = {Float.NaN};
    float[] half = {0.5f};
    for (Agreement agreement : Agreement.values()) {
      assertThatThrownBy(() -> agreement.check("ours", new float[] {0.5001f}, half, 1))
          .hasMessageContaining("0.5001");
      assertThatThrownBy(() -> agreement.check("ours", nan, nan, 1)).hasMessageContaining("NaN");
      assertThatThrownBy(() -> agreement.check("ours", new float[0], half, 1))
          .hasMessage("ours: 0 results beside 1");
    }
  }
}
