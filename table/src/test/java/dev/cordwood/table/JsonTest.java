package dev.cordwood.table;

import static dev.cordwood.table.Tables.assertRefused;
import static dev.cordwood.table.Tables.numbers;
import static dev.cordwood.table.Tables.open;
import static dev.cordwood.table.Tables.rows;
import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  /// Long enough for a file to be opened a second time.
  private static final int EARLY_ROWS = 30_000;

  private static final String LATE_KEY =
      json("{'a':1,'note':'one of many plain rows'}\n".repeat(EARLY_ROWS) + "{'a':2,'late':3}\n");

  private static String json(String text) {
    return text.replace('\'', '"');
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'a':1,'b':'}x'}\n{'b':'y\\\\','a':2.5}\n",
        "\n{'a':1,'b':'}x'}\r\n\r\n{'b':'y\\\\','a':2.5}",
        "[{'a':1,'b':'}x'},{'b':'y\\\\','a':2.5}]",
        " [\n {\n  'a': 1,\n  'b': '}x'\n },\n {'b':'y\\\\',\n'a':2.5}\n]\n",
        "{\n 'a': 1,\n 'b': '}x'\n}\n{\n 'b':'y\\\\',\n 'a':2.5\n}\n",
        "{'a':1,'b':'}x'}{'b':'\\u0079\\\\','a':2.5}",
        "[{'a':1,'b':'}x'}]\n[{'b':'y\\\\','a':2.5}]\n"
      })
  void everyLayoutGivesTheSameRows(String text) {
    assertThat(open(json(text)).columnNames()).containsExactly("a", "b");
    assertThat(rows(open(json(text)))).containsExactly("1|}x", "2.5|y\\");
    assertThat(rows(open(json(text).getBytes(UTF_16), TableOptions.detect()))).hasSize(2);
  }

  @Test
  void nullAbsentAndNaNAreMissing() {
    String text = json("{'a':null,'b':'x'}\n{'b':NaN}\n{'a':NaN,'b':''}\n{'a':-Infinity}\n{}\n");
    assertThat(Tables.values(open(text), Field.number(0)))
        .containsExactly(NaN, NaN, NaN, Double.NEGATIVE_INFINITY, NaN);
    assertThat(rows(open(text)))
        .containsExactly("null|x", "null|null", "null|", "-Infinity|null", "null|null");
  }

  @Test
  void numbersMayBeStringsAndLabelsNumbers() {
    String text =
        json("{'a':'12','b':9007199254740993}\n{'a':true,'b':false}\n{'a':'.05','b':'NA'}");
    assertThat(
            Tables.values(
                open(text), Field.number(0), Tables.labels(1, "false", "9007199254740993")))
        .containsExactly(12, 1, 1, 0, 0.05, NaN);
    assertThat(open(text).content.peekLabels(List.of(1)))
        .containsExactly(Set.of("9007199254740993", "false"));
  }

  @Test
  void nestedValuesAreColumns() {
    String text =
        json(
            "{'user':null,'v':[1,2,NaN]}\n{'user':{'age':3,'home':{'x':4}},'v':[5,null,6],'w':[]}\n");
    assertThat(open(text).columnNames())
        .containsExactly("user.age", "user.home.x", "v[0]", "v[1]", "v[2]", "w");
    assertThat(numbers(open(text))).containsExactly(NaN, NaN, 1, 2, NaN, NaN, 3, 4, 5, NaN, 6, NaN);
  }

  @Test
  void arraysOfFeaturesHaveOneLength() {
    String text = json("{'a':1,'v':[1,2]}\n{'a':2,'v':[]}\n{'a':3,'v':[3]}\n");
    assertRefused(() -> numbers(open(text)), "line 3", "'v' has 1 element here and 2 in another");
    assertThat(Tables.values(open(text), Field.number(0))).containsExactly(1, 2, 3);
    assertThat(rows(open(text))).containsExactly("1|1|2", "2|null|null", "3|3|null");
  }

  @Test
  void keysKeepTheWritersOrderThoughNullsAreLeftOut() {
    String text = json("{'b':1,'d':1}\n{'b':1,'c':1}\n{'a':1,'b':1}\n{'c':1,'d':1}\n");
    assertThat(open(text).columnNames()).containsExactly("a", "b", "c", "d");
  }

  @Test
  void aFileIsSearchedForLateKeys(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("t.jsonl"), LATE_KEY);
    TableOptions options = TableOptions.detect();
    for (int opened = 0; opened < 2; opened++) {
      Table table = Table.open(file, options);
      assertThat(Tables.values(table, 500, List.of(Field.number(table.column("late")))))
          .hasSize(EARLY_ROWS + 1)
          .endsWith(NaN, 3);
    }
    Files.writeString(file, LATE_KEY.replace("late", "later"));
    assertThat(rows(Table.open(file, options)).getLast()).contains("3");
  }

  @Test
  void aStreamIsSearchedForTheKeysThatAreNeeded() {
    Table table = open(LATE_KEY, Tables.onlyColumns("a", "LATE"));
    assertThat(
            Tables.values(table, 500, List.of(Field.number(0), Field.number(table.column("late")))))
        .hasSize(2 * EARLY_ROWS + 2)
        .endsWith(1, NaN, 2, 3);
    Table without = open(LATE_KEY, Tables.onlyColumns("a"));
    assertThat(Tables.values(without, 500, List.of(Field.number(0)))).endsWith(1, 2);
  }

  @Test
  void anyOtherLateKeyOfAStreamIsReported() {
    assertRefused(
        () -> Tables.values(open(LATE_KEY), 500, List.of(Field.number(0))),
        "line 30001: the key 'late' is in none of the first 200 records",
        "as a file");
    try (Table live = open(LATE_KEY)) {
      live.follow(List.of(Field.number(0)), batch -> true);
      assertThat(live.warnings()).singleElement().asString().contains("'late'", "not read");
    }
  }

  @Test
  void aBrokenLineSpoilsNoOtherInALiveRead() {
    List<String> seen = new ArrayList<>();
    try (Table table = open(json("{'a':0,'b':'\n{'a':1}\n{'a':{\n{'a':3}\n"))) {
      table.follow(
          List.of(Field.number(0)),
          batch -> {
            for (int row = 0; row < batch.rowCount(); row++) {
              seen.add(
                  batch.line(row)
                      + ":"
                      + (batch.fault(row).isEmpty() ? batch.values()[row] : "bad"));
            }
            return true;
          });
    }
    assertThat(seen).containsExactly("1:bad", "2:1.0", "3:bad", "4:3.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'a':1}~{'a':'x'}                 | line 2, column 1 ('a'): 'x' is not a number
          [{'a':1},{'a':'x'}]               | line 1 (record 2), column 1 ('a')
          [{'a':1},~{~'a':2,,}]             | line 3 (record 2) is not valid JSON
          {'a':1}~{'a':2                    | line 2 is not valid JSON
          {'a':1}~{'a':2} 3                 | line 2 has more than one JSON value
          {'a':1}~{'a':[2]}                 | line 2, column 1 ('a'): '[...]' is nested
          [{'a':1},{'a':2},                 | is cut short
          [[1,2],[3,4]]                     | is no object; a table is JSON Lines
          {'a':{'0':1,'1':2},'b':{'0':3}}   | is one JSON object; a table is JSON Lines
          {'count':1,'data':[{'a':1}]}      | orient='records'
          // note~// more~[~{'a':1}]        | has no comments; remove them, or add --skip-lines 2
          []                                | is empty
          """)
  void aFaultIsNamedWithItsPlace(String text, String message) {
    assertRefused(
        () -> Tables.values(open(json(text).replace('~', '\n')), Field.number(0)), message);
  }

  @Test
  void oneRecordOfObjectsIsARowIfItHasAnExpectedName() {
    TableOptions options = TableOptions.detect().expectNames(List.of("a.x", "b.y"));
    assertThat(numbers(open(json("{'a':{'x':1},'b':{'y':2}}"), options))).containsExactly(1, 2);
  }

  @Test
  void anArrayWithoutRecordsHasTheColumnsThatAreNeeded() {
    assertThat(rows(open("[ ]", Tables.onlyColumns("a")))).isEmpty();
  }

  @Test
  void limitsAreNamed() {
    assertRefused(() -> open(json("{'v':[" + "0,".repeat(100_000) + "0]}")), "limit of 100000");
    assertRefused(() -> open(json("{'" + "k".repeat(1001) + "':1}")), "limit of 1000 characters");
    assertRefused(
        () -> numbers(open(json("{'v':" + "[".repeat(200) + "]".repeat(200) + "}\n{'a':1}"))),
        "line 1 is beyond a limit",
        "(100)");
  }
}
