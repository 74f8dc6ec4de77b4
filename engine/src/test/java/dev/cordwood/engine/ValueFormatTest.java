package dev.cordwood.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.model.FormatNames;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueFormatTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DATE                 | 1970-01-02                             | 86400
          DATE                 | 1970-02                                | 2678400
          DATE                 | 1970-01-01T01:00:00.25+01:00[Europe/Paris] | 0.25
          DATE                 | 1970-01-01 00:00-00:30                 | 1800
          DATE                 | 13/01/1970                             | 1036800
          DATE                 | 9999-12-31                             | 253402214400
          DATE                 | 253402214400                           | 253402214400
          DATE                 | 1700000000000                          | 1700000000
          DATE                 | 1700000000000000                       | 1700000000
          DATE                 | 1.7e18                                 | 1700000000
          DATE                 | NA                                     | NaN
          DATE_DAY_FIRST       | 02/01/1970                             | 86400
          DATE_MONTH_FIRST     | 02/01/1970                             | 2678400
          AMOUNT               | 28%                                    | 0.28
          AMOUNT               | 1700000000000                          | 1700000000000
          AMOUNT_DECIMAL_POINT | 1.200 EUR                              | 1.2
          AMOUNT_DECIMAL_COMMA | 1.200 EUR                              | 1200
          """)
  void readsACell(String name, String cell, Double value) {
    ValueFormat format = named(name);
    assertThat(Double.valueOf(format.read(" " + cell))).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DATE           | 02/01/1970 | may start with the day or the month; write it as
          DATE           | $5         | is not a date
          DATE           | 2023-02-29 | is not valid among dates
          DATE_DAY_FIRST | 01/31/1970 | is not valid among day-first dates
          AMOUNT         | 1.200 EUR  | may be decimal or group thousands; write it as
          AMOUNT         | 1970-01-02 | is not a number, money or a percentage
          """)
  void refusesWhatItWouldHaveToGuess(String name, String cell, String problem) {
    ValueFormat format = named(name);
    assertThatThrownBy(() -> format.read(cell))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(cell, problem);
  }

  @ParameterizedTest
  @CsvSource({"€, 5 EUR", "EUR, €5", "$, US$5", "CAD, $5", "kr, 5 SEK", "€, 5", "%, 500%"})
  void takesAnotherSpellingOfItsUnit(String unit, String cell) {
    assertThat(ValueFormat.AMOUNT.withUnit(unit).read(cell)).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({"€, $5", "USD, 5 CAD", "$, R$5", "€, 5%", "%, £5"})
  void refusesAnotherUnit(String unit, String cell) {
    assertThatThrownBy(() -> ValueFormat.AMOUNT.withUnit(unit).read(cell))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("'%s' is not in '%s'", cell, unit);
  }

  private static ValueFormat named(String name) {
    return FormatNames.parse(name.toLowerCase(Locale.ROOT).replace('_', '-'), Optional.empty());
  }

  @Test
  void anAlteredCellIsReadOrRefused() {
    Random random = new Random(1);
    List<String> sound =
        List.of("2024-01-31T10:00:00.5+01:00", "($1,200.50)", "31/01/2024 1:05 PM", "-1.5%");
    String pieces = "0139-+/.,:%$( Te";
    int refused = 0;
    for (int i = 0; i < 4000; i++) {
      StringBuilder cell = new StringBuilder(sound.get(i % sound.size()));
      cell.setCharAt(random.nextInt(cell.length()), pieces.charAt(random.nextInt(pieces.length())));
      try {
        assertThat((i % 2 == 0 ? ValueFormat.DATE : ValueFormat.AMOUNT).read(cell.toString()))
            .isFinite();
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).isExactlyInstanceOf(IllegalArgumentException.class);
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 3900);
  }
}
