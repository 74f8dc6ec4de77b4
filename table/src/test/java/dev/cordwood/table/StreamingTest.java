package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamingTest {
  /// Row `i` starts on line `2 * i + 2`, since each has a line end inside quotes.
  private static String rows(int count) {
    StringBuilder text = new StringBuilder("n,note\r\n");
    for (int i = 0; i < count; i++) {
      text.append(i).append(",\"é\uD83D\uDE00,\r\n\"\"").append(i).append("\"\r\n");
    }
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "7, 3", "2048, 2", "1000000, 2"})
  void everyRowArrivesOnceAndInOrder(int batchRows, int threads) {
    int count = batchRows < 10 ? 3000 : 150_000;
    List<String> seen = new ArrayList<>();
    try (Table table = Tables.open(rows(count))) {
      table.read(
          List.of(Field.text(1), Field.number(0)),
          batchRows,
          threads,
          batch ->
              IntStream.range(0, batch.rowCount())
                  .mapToObj(row -> (int) batch.values()[row] + batch.text(row, 0))
                  .toList(),
          seen::addAll);
    }
    assertThat(seen)
        .isEqualTo(
            IntStream.range(0, count).mapToObj(i -> i + "é\uD83D\uDE00,\r\n\"" + i).toList());
  }

  @Test
  void theFirstOfSeveralFaultsIsReportedWithItsLine() {
    String text =
        rows(20_000).replace("\n15000,", "\nbad,").replace("\n15100,", "\nworse,") + "1,\"";
    assertThatThrownBy(() -> Tables.values(Tables.open(text), 64, List.of(Field.number(0))))
        .hasMessageContaining("line 30002, column 1 ('n'): 'bad'");
  }

  @Test
  void readingStaysOnlyAFewBatchesAheadOfTheSink() {
    byte[] bytes = ("n\n" + "1234567\n".repeat(1_000_000)).getBytes(UTF_8);
    ByteArrayInputStream in = new ByteArrayInputStream(bytes);
    long[] delivered = {0};
    try (Table table = Table.open(in, "long", TableOptions.detect())) {
      table.read(
          List.of(Field.number(0)),
          1000,
          4,
          RowBatch::rowCount,
          rows -> {
            delivered[0] += rows;
            assertThat(bytes.length - in.available() - 8 * delivered[0]).isLessThan(400_000);
          });
    }
    assertThat(delivered[0]).isEqualTo(1_000_000);
  }
}
