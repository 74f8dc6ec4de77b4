package dev.cordwood.table;

import static dev.cordwood.table.Tables.numbers;
import static dev.cordwood.table.Tables.open;
import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// A file as people really save it reads like the clean one, or the message says what to do.
class CsvFormsTest {
  private static final String CLEAN = "size,größe,kind\n1.5,,é\n-20,0.25,b\n3,1000,é\n";
  private static final double[] EXPECTED = {1.5, NaN, 1, -20, 0.25, 0, 3, 1000, 1};

  static Stream<String> texts() {
    return Stream.of(
        CLEAN,
        CLEAN.strip(),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n  \n"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("é\n", "é,\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replaceAll("([^,\n]+)", "\"$1\""),
        CLEAN.replaceAll("([^,\n]+)", " \"$1\" "),
        CLEAN.replace(",,", ",NA,"),
        CLEAN.replace(",,", ",null,"),
        CLEAN.replace(",,", ",?,"),
        CLEAN.replace("1000", "1E+3").replace("-20", "\u221220."),
        CLEAN.replace("é", "e\u0301"),
        CLEAN.replace("size,größe", "SIZE ,Größe"),
        CLEAN + "\u001A",
        "\n\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Export of \"rows\", final\n\n" + CLEAN,
        "Report,,\n,,\n" + CLEAN,
        "Rows,3\nBy,export\n" + CLEAN,
        ",size,größe,kind\n0,1.5,,é\n1,-20,0.25,b\n2,3,1000,é\n",
        "size,größe,kind\n\"1\",1.5,,é\n\"2\",-20,0.25,b\n\"3\",3,1000,é\n",
        "kind,note,größe,size\né,\"a,\n\"\"b\",,1.5\nb,5\" disk,0.25,-20\né,,1000,3\n");
  }

  @ParameterizedTest
  @MethodSource("texts")
  void readsLikeTheCleanFile(String text) {
    assertClean(open(text));
    assertClean(open(text, TableOptions.detect().expectNames(List.of("size", "größe", "kind"))));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-32LE, true",
    "UTF-16LE, false",
    "windows-1252, false"
  })
  void readsAnyEncodingThatItCanProve(String encoding, boolean marked) {
    assertClean(
        open(
            ((marked ? "\uFEFF" : "") + CLEAN).getBytes(Charset.forName(encoding)),
            TableOptions.detect()));
  }

  @Test
  void asksForTheEncodingOfALabelThatNoCodePageExplains() {
    Charset page = Charset.forName("IBM850");
    byte[] bytes = "kind\né\n".getBytes(page);
    assertFails(
        () -> Tables.values(open(bytes, TableOptions.detect()), Tables.labels(0, "é")),
        "line 2",
        "--encoding");
    assertThat(
            Tables.values(open(bytes, TableOptions.detect().encoding(page)), Tables.labels(0, "é")))
        .containsExactly(0);
  }

  @Test
  void readsGzipAndNoticesWhenItIsCut() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(CLEAN.getBytes(UTF_8));
    }
    assertClean(open(bytes.toByteArray(), TableOptions.detect()));
    assertFails(
        () -> open(Arrays.copyOf(bytes.toByteArray(), bytes.size() - 9), TableOptions.detect()),
        "cut short");
  }

  @Test
  void keepsTheFirstRowOfAFileWithoutAHeader() {
    assertThat(numbers(open("1.5,TRUE\n2,False\n"))).containsExactly(1.5, 1, 2, 0);
    assertThat(numbers(open(",\n2,inf\n"))).containsExactly(NaN, NaN, 2, Double.POSITIVE_INFINITY);
    assertThat(Tables.values(open("b,1\nc,2\n"), Tables.labels(0, "b", "c"))).containsExactly(0, 1);
    assertThat(Tables.values(open("b,x\nb,y\n"), Tables.labels(1, "x", "y"))).containsExactly(0, 1);
  }

  @Test
  void asksWhenTheFirstRowCouldBeEither() {
    for (String text : List.of("0,1\n5,6\n", "id,2020\n5,6\n")) {
      assertFails(() -> open(text), "line 1", "--no-header");
      assertThat(numbers(open(text, TableOptions.detect().header(true)))).containsExactly(5, 6);
    }
    assertThat(numbers(open("0,1\n5,6\n", TableOptions.detect().header(false))))
        .containsExactly(0, 1, 5, 6);
  }

  @Test
  void neverGuessesWhatAMarkBeforeThreeDigitsMeans() {
    for (String text : List.of("a;b\n1,234;5\n", "a\tb\n1,234\t5\n", "a,b\n\"1,234\",5\n")) {
      assertFails(() -> numbers(open(text)), "'1,234'", "--decimal");
      assertThat(numbers(open(text, TableOptions.detect().decimalMark(','))))
          .containsExactly(1.234, 5);
      assertThat(numbers(open(text, TableOptions.detect().decimalMark('.'))))
          .containsExactly(1234, 5);
    }
    assertFails(() -> numbers(open("a;b\n1.234;5,5\n")), "'1.234'", "--decimal");
    assertThat(numbers(open("a;b\n1.234,5;1 000\n", TableOptions.detect().decimalMark(','))))
        .containsExactly(1234.5, 1000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "abc", "1f", "0x1p3", "-0x1p3", "1.2.3", "#DIV/0!", "12 kg", "1e", "--1", "2024-01"
      })
  void aBadCellIsNamedWithItsPlace(String cell) {
    assertFails(
        () -> numbers(open("a,b\n1,2.5\n\n3," + cell + "\n")),
        "t.csv, line 4, column 2 ('b'): '" + cell + "' is not a number");
  }

  @Test
  void brokenRowsAreNamed() {
    assertFails(
        () -> numbers(open("a,b\n1,2\n3\n4,5\n")),
        "line 3 has 1 cell, and the table has 2 columns");
    assertFails(() -> numbers(open("a,b\n1,2\n3,4,5\n")), "line 3 has 3 cells");
    assertFails(() -> numbers(open("a,b\n1,2\n3,\"4\n5,6\n")), "line 3: a quote is never closed");
    assertFails(() -> numbers(open("1\n2,3,4\n5,6,7\n")), "line 2 has 3 cells");
    assertFails(() -> open(" \n"), "is empty");
    assertFails(() -> open("PK\u0003\u0004...."), "Excel");
  }

  @Test
  void anExtraCellIsNotTakenForARowName() {
    assertFails(
        () ->
            numbers(
                open("a,b\n7,1,0\n8,2,1\n", TableOptions.detect().expectNames(List.of("a", "b")))),
        "line 2 has 3 cells");
    assertThat(numbers(open("x\n1,5\n3,1\n", TableOptions.detect().decimalMark(','))))
        .containsExactly(1.5, 3.1);
  }

  @Test
  void aRowIsNeitherLostToNorMadeOfAHeader() {
    assertFails(() -> open("1,2,3\n5.1,3.5,1\n"), "--no-header");
    assertThat(numbers(open("1,2,3\n5,3,1\n"))).hasSize(6);
    assertThat(Tables.values(open("A1,NA\nA2,5\n"), Field.number(1))).containsExactly(NaN, 5);
  }

  @Test
  void aColumnThatIsNotReadProvesNoDecimalMark() {
    assertFails(
        () -> Tables.values(open("release;fee\n1.2;1.100\n"), Field.number(1)), "--decimal");
  }

  @Test
  void quotesCanBeOrdinaryCharacters() {
    String text = "n\tname\n1\t\"Acme\" Ltd\n2\t\"open\n";
    assertFails(() -> Tables.values(open(text), Field.number(0)), "--no-quotes");
    assertThat(Tables.values(open(text, TableOptions.detect().quoting(false)), Field.number(0)))
        .containsExactly(1, 2);
  }

  @Test
  void aBlankLineInOneColumnIsWorthAWarning() {
    Table table = open("x\n1\n\n\"\"\n3\n");
    assertThat(numbers(table)).containsExactly(1, NaN, 3);
    assertThat(table.warnings()).anyMatch(warning -> warning.contains("1 blank line skipped"));
  }

  @Test
  void aMissingColumnIsNamedWithTheNearest() {
    assertFails(
        () -> open("age,hours_per_wek\n1,2\n").column("hours per week"),
        "nearest is 'hours_per_wek'");
    assertFails(() -> open("a,b,a\n1,2,3\n").column("a"), "columns 1 and 3");
    assertThat(open("a,A\n1,2\n").column("A")).isEqualTo(1);
  }

  @Test
  void unseenLabelsAreMissingAndCountedOnce() {
    Table table = open("kind,n\nNA,1\nnew,2\nnull,3\n,4\nnew,5\n");
    assertThat(Tables.values(table, Tables.labels(0, "old", "NA")))
        .containsExactly(1, NaN, NaN, NaN, NaN);
    assertThat(table.warnings())
        .singleElement()
        .asString()
        .contains("2 cells", "'new' in column 1 ('kind')");
  }

  private static void assertClean(Table table) {
    double[] values =
        Tables.values(
            table,
            Field.number(table.column("size")),
            Field.number(table.column("größe")),
            Tables.labels(table.column("kind"), "b", "é"));
    assertThat(values).containsExactly(EXPECTED);
  }

  private static void assertFails(
      org.assertj.core.api.ThrowableAssert.ThrowingCallable call, String... words) {
    assertThatThrownBy(call)
        .isInstanceOf(TableException.class)
        .hasMessageContaining("t.csv")
        .hasMessageContainingAll(words);
  }
}
