package dev.cordwood.engine.json;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalScannerTest {
  private final DecimalScanner scanner = new DecimalScanner();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0",
        "-0.0",
        "-0E0",
        "1e22",
        "1e23",
        "1e-22",
        "1E-23",
        "9007199254740992.0",
        "9007199254740993e0",
        "18446744073709551617.0",
        "1.4E-45",
        "3.4028236e38",
        "1e4294967297",
        "1e-4294967297",
        "0.000000000000000000001",
        "1.00000005960464478"
      })
  void edgesRoundAsTheJdkDoes(String number) {
    assertRoundsCorrectly(number);
  }

  @Test
  void randomNumbersRoundAsTheJdkDoes() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      assertRoundsCorrectly(
          (random.nextLong() >> random.nextInt(64)) + "e" + random.nextInt(-30, 30));
      assertRoundsCorrectly(Float.toString((float) random.nextGaussian()));
    }
  }

  /// Some of these are a float32's halfway point as a float64, though not as a decimal.
  @Test
  void aFloat32IsNotRoundedTwice() {
    Random random = new Random(2);
    int traps = 0;
    for (int i = 0; i < 5000; i++) {
      float low = random.nextFloat() + 1;
      double halfway = ((double) low + Math.nextUp(low)) / 2;
      String number = new BigDecimal(halfway).round(new MathContext(16)).toString();
      assertRoundsCorrectly(number);
      traps += (float) Double.parseDouble(number) != Float.parseFloat(number) ? 1 : 0;
    }
    assertThat(traps).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-", "+1", ".5", "1.", "01", "1e", "1e+", "-inf"})
  void refusesWhatJsonDoes(String text) {
    assertThat(scan(text, false)).isEqualTo(DecimalScanner.NONE);
  }

  private void assertRoundsCorrectly(String number) {
    assertThat(scan(number, false)).isEqualTo(number.length());
    assertThat((Object) scanner.value()).as(number).isEqualTo(Double.valueOf(number));
    scan(number, true);
    assertThat((Object) scanner.value()).as(number).isEqualTo((double) Float.parseFloat(number));
  }

  private int scan(String text, boolean float32) {
    return scanner.scan((text + ",").getBytes(US_ASCII), 0, float32);
  }
}
