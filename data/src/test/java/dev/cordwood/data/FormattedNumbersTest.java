package dev.cordwood.data;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableException;
import dev.cordwood.table.TableOptions;
import dev.cordwood.table.read.ColumnRead;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Dates, money and percentages.
class FormattedNumbersTest {
  private static Table open(String text) {
    return open(text, TableOptions.detect());
  }

  private static Table open(String text, TableOptions options) {
    return TableSource.of(new ByteArrayInputStream(text.getBytes(UTF_8)), "t.csv")
        .with(unused -> options)
        .open();
  }

  private static double[] values(Table table, Field... fields) {
    DoubleStream.Builder all = DoubleStream.builder();
    try (table) {
      table.read(
          List.of(fields),
          2,
          2,
          batch -> Arrays.stream(batch.values(), 0, batch.rowCount() * fields.length),
          values -> values.forEach(all));
    }
    return all.build().toArray();
  }

  private static double[] numbers(Table table) {
    return values(
        table,
        IntStream.range(0, table.columnCount()).mapToObj(Field::number).toArray(Field[]::new));
  }

  private static void assertRefused(ThrowingCallable read, String... pieces) {
    assertThatThrownBy(read).isInstanceOf(TableException.class).hasMessageContainingAll(pieces);
  }

  private static double read(String cell, TableOptions options) {
    double inCsv = values(open("id,x\n1,\"" + cell + "\"\n", options), Field.number(1))[0];
    assertThat(numbers(open("{\"x\":\"" + cell + "\"}", options))).containsExactly(inCsv);
    return inCsv;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2024-02-29                      | 2024-02-29T00:00:00Z
          1969-12-31 23:59:59.25          | 1969-12-31T23:59:59.250Z
          2024-01-31T10:00:00.123456+01:00 | 2024-01-31T09:00:00.123456Z
          2024-01-31 10:00:00 UTC         | 2024-01-31T10:00:00Z
          2024-01-31 10:00:00.000 -0800   | 2024-01-31T18:00:00Z
          2024/1/5 7:08                   | 2024-01-05T07:08:00Z
          2024.01.05                      | 2024-01-05T00:00:00Z
          31.01.2024 13:30                | 2024-01-31T13:30:00Z
          1/31/2024 12:05:09 AM           | 2024-01-31T00:05:09Z
          03/03/2024 12:00 pm             | 2024-03-03T12:00:00Z
          02-Jan-2024                     | 2024-01-02T00:00:00Z
          2 September 2024                | 2024-09-02T00:00:00Z
          Feb 1, 2024 1:00 PM             | 2024-02-01T13:00:00Z
          """)
  void aDateIsItsSecondsSince1970(String cell, Instant instant) {
    assertThat(read(cell, TableOptions.detect()))
        .isEqualTo((double) instant.getEpochSecond() + instant.getNano() / 1e9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          $280,562      | 280562
          $3.459        | 3.459
          -$1,234.50    | -1234.5
          $-5           | -5
          ($1,200)      | -1200
          $ (12.50)     | -12.5
          £.99          | 0.99
          1.234,56 €    | 1234.56
          12,50 €       | 12.5
          1 234 567 kr  | 1234567
          R$ 1.234,5    | 1234.5
          CHF 1'200.05  | 1200.05
          ₹12,34,567    | 1234567
          7 USD         | 7
          28%           | 0.28
          57.3 %        | 0.573
          -0,7%         | -0.007
          12.345%       | 0.12345
          """)
  void moneyIsItsAmountAndAPercentageAFraction(String cell, double value) {
    assertThat(read(cell, TableOptions.detect())).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          01/02/2024           | say which with --date-order dmy or --date-order mdy
          31/01/24             | has a year of two digits
          2023-02-29           | is not valid among dates
          2024-01-31 10:00 PST | is not valid among dates
          1.234 €              | --decimal
          12,345%              | --decimal
          $1,23,4              | is not a number
          $5%                  | is not a number
          ($5                  | is not a number
          --$5                 | is not a number
          $5k                  | is not a number
          1,031,500            | groups thousands; to allow that
          12:30                | is not a number
          """)
  void whatIsAmbiguousOrImpossibleIsRefused(String cell, String message) {
    assertRefused(() -> read(cell, TableOptions.detect()), "line 2, column 2 ('x')", message);
  }

  @Test
  void optionsSettleDoubts() {
    TableOptions options = TableOptions.detect();
    assertThat(read("02/01/1970", options.dateOrder("dmy"))).isEqualTo(86_400);
    assertThat(read("02/01/1970", options.dateOrder("mdy"))).isEqualTo(31 * 86_400);
    assertThat(read("1.234 €", options.decimalMark(','))).isEqualTo(1234);
    assertThat(read("1.234 €", options.decimalMark('.'))).isEqualTo(1.234);
    assertRefused(() -> read("13/01/1970", options.dateOrder("mdy")), "month-first dates");
    assertRefused(() -> read("$1.50", options.decimalMark(',')), "with ',' as its decimal mark");
  }

  @Test
  void soDoTheFirstRows() {
    assertThat(numbers(open("day\n02/01/1970\n13/01/1970\n"))).containsExactly(86_400, 12 * 86_400);
    assertThat(numbers(open("[{\"d\":\"01/02/1970\"},{\"d\":\"01/13/1970\"}]")))
        .containsExactly(86_400, 12 * 86_400);
    assertThat(numbers(open("a;b\n0,5;1.234 €\n"))).containsExactly(0.5, 1234);
    assertRefused(() -> numbers(open("day\n13/01/1970\n01/13/1970\n01/02/1970\n")), "line 4");
  }

  @Test
  void eachColumnGetsOneWarning() {
    Table table = open("day,price,n\n" + "1970-01-02,$5,1\nNA,6 €,2\n,7,3\n".repeat(3));
    assertThat(numbers(table)).endsWith(86_400, 5, 1, NaN, 6, 2, NaN, 7, 3);
    assertThat(table.warnings())
        .containsExactly(
            "t.csv: in column 1 ('day'), dates such as '1970-01-02' were read as seconds since"
                + " 1970-01-01 UTC",
            "t.csv: in column 2 ('price'), amounts in $ such as '$5' were read as bare numbers;"
                + " amounts in € such as '6 €' were read as bare numbers");
  }

  @Test
  void withoutAModelTheUserSaysWhichColumnsAreNumbers() {
    String text = "day,share,n\n1970-01-02,5%,1\n";
    TableOptions declared = TableOptions.detect().numeric(List.of("day", "2"));
    assertThat(open(text).findLabelColumns()).containsExactlyInAnyOrder(0, 1);
    assertThat(open(text, declared).findLabelColumns()).isEmpty();
    assertRefused(
        () -> values(open(text), ColumnRead.plainNumber(1).asField()),
        "holds percentages",
        "--numeric 2");
    assertThat(values(open(text, declared), ColumnRead.plainNumber(1).asField()))
        .containsExactly(0.05);
    assertRefused(
        () -> open(text, declared.numeric(List.of("dya"))).findLabelColumns(), "no column 'dya'");
  }

  @Test
  void aColumnGetsOneWarningWhereverPartsHaveIt(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("p0"), "a,b\n1,2%\n");
    Files.writeString(folder.resolve("p1"), "b,a\n4%,3\n");
    Table table = TableSource.of(folder).open();
    assertThat(numbers(table)).containsExactly(1, 0.02, 3, 0.04);
    assertThat(table.warnings()).singleElement().asString().contains("column 2 ('b')");
  }
}
