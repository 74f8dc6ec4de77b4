package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.Depth;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Whatever is done to a table, reading it ends, with rows or with our own exception.
@Timeout(value = 1, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TableMutationTest {
  private static final String PIECES = "{}[]\\%$\",;\t\n\r :#.-e0\0\u00FF\u00C3";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Title\n\na,b,c\n1.5,\"x,\"\"y\",NA\r\n2,z,-1e3\n3,z,\n",
        "sep=;\na;b\n1,5;2\n3;4,25\n",
        "1 qid:1 0:1.5 2:3 # c\n0 1:2\n"
      })
  void text(String sound) {
    survives(sound, Depth.cases(4000));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"a\":1.5,\"b\":\"x\\\"y\",\"c\":{\"d\":[1,NaN]}}\n{\"a\":null,\"e\":true}\n",
        "[\n {\"a\": 1, \"b\": \"]\"},\n {\"a\": \"2\", \"v\": [[3], []]}\n]\n"
      })
  void json(String sound) {
    survives(sound, Depth.cases(2000));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "Zstandard", "bzip2"})
  void compressed(String kind) throws IOException {
    String sound = new String(CompressedTest.compress(kind, "a,b\n1,x\n2,y\n"), ISO_8859_1);
    int mutants = Depth.cases(300);
    assertThat(refusedMutants(sound, mutants)).isGreaterThan(mutants / 2);
  }

  @Test
  void parquet() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    TableWriter writer = TableWriter.parquet(out, List.of("id", "name"), Set.of(0), List.of("x"));
    writer.write(
        writer.encode(3, (row, column) -> row == 1 ? "" : column + "" + row, new float[3]));
    writer.finish();
    // So few mutants stay readable that a third of them is too small a sample.
    survives(out.toString(ISO_8859_1), 600);
  }

  private static void survives(String sound, int mutants) {
    assertThat(refusedMutants(sound, mutants)).isBetween(mutants / 10, mutants - 10);
  }

  private static int refusedMutants(String sound, int mutants) {
    SplittableRandom random = new SplittableRandom(sound.length());
    int refused = 0;
    for (int i = 0; i < mutants; i++) {
      StringBuilder mutant = new StringBuilder(sound);
      for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
        int at = random.nextInt(mutant.length());
        char piece = PIECES.charAt(random.nextInt(PIECES.length()));
        switch (random.nextInt(4)) {
          case 0 -> mutant.deleteCharAt(at);
          case 1 -> mutant.insert(at, piece);
          default -> mutant.setCharAt(at, piece);
        }
      }
      try (Table table =
          Tables.open(mutant.toString().getBytes(ISO_8859_1), TableOptions.detect().sparse(3, 0))) {
        List<Field> fields =
            IntStream.range(0, table.columnCount())
                .mapToObj(column -> column == 1 ? Field.text(1) : Field.number(column))
                .toList();
        table.read(fields, 2, 1, RowBatch::rowCount, rows -> assertThat(rows).isBetween(0, 2));
      } catch (TableException refusal) {
        assertThat(refusal.getMessage()).contains("t.csv").doesNotContain("\n");
        refused++;
      }
    }
    return refused;
  }
}
