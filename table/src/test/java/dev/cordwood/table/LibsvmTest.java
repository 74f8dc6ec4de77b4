package dev.cordwood.table;

import static dev.cordwood.table.Tables.numbers;
import static dev.cordwood.table.Tables.open;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LibsvmTest {
  private static final TableOptions MISSING = TableOptions.detect().sparse(3, NaN);

  @Test
  void absentEntriesTakeTheGivenValueAndTheLabelComesLast() {
    String text = "# made by hand\n1\n-1 qid:4 2:0.5 0:1e3 # note\r\n\n0.5:2 1:0\n";
    assertThat(numbers(open(text, MISSING)))
        .containsExactly(NaN, NaN, NaN, 1, 1000, NaN, 0.5, -1, NaN, 0, NaN, 0.5);
    assertThat(numbers(open("1 1:7 3:9\n", MISSING.sparse(3, 0).oneBased(true))))
        .containsExactly(7, 0, 9, 1);
  }

  @Test
  void aFirstWordThatMayBeAnEntryIsNotTakenForALabel() {
    assertThatThrownBy(() -> numbers(open("1:0.5 2:7\n", MISSING)))
        .hasMessageContainingAll("line 1", "plain label");
  }

  @ParameterizedTest
  @CsvSource({"3:1, --one-based", "9:1, outside 0 to 2", "x, not index:value", "1:y, 'y'"})
  void aBadEntryIsNamedWithItsLine(String entry, String words) {
    assertThatThrownBy(() -> numbers(open("1 0:1\n\n0 " + entry + "\n", MISSING)))
        .isInstanceOf(TableException.class)
        .hasMessageContainingAll("t.csv, line 3", words);
  }

  @Test
  void theQueryIdIsAColumnThatIsNotCounted() {
    String text = "2 qid:7\n0 qid:7 1:5 #docid = qid:9\n1 qid:12 0:3 2:4\n";
    Table table = open(text, MISSING);
    assertThat(table.columnCount()).isEqualTo(4);
    assertThat(Tables.values(table, Field.number(table.sparseQueryColumn()), Field.number(3)))
        .containsExactly(7, 2, 7, 0, 12, 1);
    assertThat(open(text, MISSING).findSparseFeatureCount()).isEqualTo(3);
    assertThatThrownBy(open("a,qid\n1,2\n")::sparseQueryColumn).hasMessageContaining("not LibSVM");
  }

  @ParameterizedTest
  @CsvSource({
    "0 1:2, not followed by a query id",
    "0 qid: 1:2, has no id",
    "0 qid:1 qid:2, second"
  })
  void aLineWithoutOneQueryIdIsNamed(String line, String words) {
    Table table = open("1 qid:1 0:1\n" + line + "\n", MISSING);
    assertThatThrownBy(() -> Tables.values(table, Field.number(table.sparseQueryColumn())))
        .isInstanceOf(TableException.class)
        .hasMessageContainingAll("t.csv, line 2", words);
  }

  @Test
  void aTableWithTimesIsNotTakenForIt() {
    assertThat(open("1,12:30\n2,13:45\n", MISSING).isSparse()).isFalse();
  }
}
