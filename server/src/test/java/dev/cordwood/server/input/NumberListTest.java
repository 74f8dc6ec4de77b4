package dev.cordwood.server.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.limits.MemoryBudget;
import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumberListTest {
  private final RequestCells cells = new RequestCells(MemoryBudget.unlimited());

  private int read(String afterBracket) {
    byte[] bytes = afterBracket.getBytes(UTF_8);
    return NumberList.read(bytes, 0, bytes.length, cells);
  }

  @Test
  void everyNumberHasTheBitsThatJavaGivesIt() {
    SplittableRandom random = new SplittableRandom(3);
    for (int i = 0; i < 20_000; i++) {
      long digits = random.nextLong() >> random.nextInt(4, 64);
      BigDecimal number = BigDecimal.valueOf(digits, random.nextInt(1, 25));
      String text = random.nextBoolean() ? number.toPlainString() : number.toString();
      assertThat(read(text + "]")).as(text).isEqualTo(text.length());
      assertThat(cells.number(i)).as(text).isEqualTo(Double.parseDouble(text));
    }
  }

  @Test
  void keepsWholeNumbersNullsAndTheSignOfZero() {
    assertThat(read(" -900719925474099301 ,\n null,-0.0,1E+2\t]")).isPositive();
    assertThat(cells.whole(0)).isEqualTo(-900719925474099301L);
    assertThat(new double[] {cells.number(1), 1 / cells.number(2), cells.number(3)})
        .containsExactly(Double.NaN, Double.NEGATIVE_INFINITY, 100);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "]",
        "1",
        "1,",
        "1,]",
        "1 2]",
        "01]",
        "-]",
        "+1]",
        "1.]",
        ".5]",
        "1e]",
        "1e+]",
        "1.5f]",
        "0x1]",
        "1,nul",
        "1,nope]",
        "1,nulls]",
        "1,NaN]",
        "1,\"a\"]",
        "1,[2]]",
        "1}",
        "9223372036854775808]"
      })
  void leavesAllElseToTheGeneralParser(String text) {
    assertThat(read(text)).isNegative();
    assertThat(cells.size()).isZero();
  }
}
