package dev.cordwood.table.cells;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainDecimalTest {
  @Test
  void givesTheBitsOfTheJdksParser() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 100_000; i++) {
      StringBuilder cell = new StringBuilder();
      random.ints(random.nextInt(1, 16), 0, 10).forEach(cell::append);
      if (random.nextInt(5) > 0) {
        cell.insert(random.nextInt(cell.length() + 1), '.');
      }
      String text = (random.nextBoolean() ? "-" : "") + cell;
      assertThat(Double.doubleToRawLongBits(parse(text)))
          .as(text)
          .isEqualTo(Double.doubleToRawLongBits(Double.parseDouble(text)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-", ".", "-.", "1.2.3", "1e5", "+1", " 1", "1-", "9007199254740993"})
  void leavesOtherFormsAlone(String cell) {
    assertThat(parse(cell)).isNaN();
  }

  private static double parse(String cell) {
    return PlainDecimal.parse(("7" + cell + "7").toCharArray(), 1, cell.length());
  }
}
