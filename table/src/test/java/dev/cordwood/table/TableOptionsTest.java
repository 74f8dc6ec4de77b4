package dev.cordwood.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cordwood.table.cells.DateOrder;
import org.junit.jupiter.api.Test;

class TableOptionsTest {
  @Test
  void theDateOrderTakesTheWordsOfTheCommand() {
    assertThat(TableOptions.detect().dateOrder("DMY").settings.dateOrder)
        .isEqualTo(DateOrder.DAY_FIRST);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TableOptions.detect().dateOrder("ymd"))
        .withMessage("the date order must be dmy or mdy, not 'ymd'");
  }
}
