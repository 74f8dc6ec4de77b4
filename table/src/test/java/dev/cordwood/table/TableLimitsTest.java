package dev.cordwood.table;

import static dev.cordwood.table.Tables.assertRefused;
import static dev.cordwood.table.Tables.open;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/// What is within a limit is read, and what is beyond one is refused in its name.
class TableLimitsTest {
  @Test
  void aCellMayBeAlmostAsLongAsARow() {
    String cell = "\"" + ("x".repeat(999) + "\n").repeat(9000) + "\"";
    assertThat(Tables.values(open("a,b\n1," + cell + "\n2,y\n"), Field.number(0)))
        .containsExactly(1, 2);
  }

  @Test
  void aLongerOneNamesTheLimit() {
    String cell = "\"" + ("x".repeat(999) + "\n").repeat(17_000) + "\"";
    assertRefused(
        () -> Tables.values(open("a,b\n1," + cell + "\n"), Field.number(0)),
        "line 2: a quoted cell is longer than the limit of 16777216 characters");
  }

  @Test
  void soDoTooManyColumns() {
    assertRefused(() -> open("1,".repeat(1_000_000) + "1\n"), "the limit of 1000000 columns");
  }

  @Test
  void andAHugeLibsvmIndex() {
    String text = "1 0:1\n0 1:1 99999999999:1\n";
    TableOptions options = TableOptions.detect().sparse(2, 0);
    assertRefused(
        () -> open(text, options).findSparseFeatureCount(),
        "line 2: the index '99999999999' is above the limit of 9999999");
    assertRefused(
        () -> Tables.values(open(text, options), Field.number(0)), "as the model has 2 features");
  }
}
