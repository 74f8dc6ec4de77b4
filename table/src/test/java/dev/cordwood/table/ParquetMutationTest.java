package dev.cordwood.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.table.ParquetFiles.Writing;
import dev.cordwood.testkit.Depth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Whichever bytes of a Parquet file change, each way to read it ends with rows or with our own
/// exception.
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ParquetMutationTest {
  private static final int[] EDGE_BYTES = {0, 1, 2, 0x7F, 0x80, 0xFF};

  private static final List<Consumer<Table>> READS =
      List.of(
          ParquetMutationTest::readValues,
          table -> ParquetFiles.copy(table, table.content.outerColumns(), Writing.JSON_LINES),
          table -> ParquetFiles.copy(table, table.content.outerColumns(), Writing.TYPED_PARQUET));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "types",
        "int96",
        "spark",
        "spark-legacy",
        "dictionary-v2-none",
        "delta-none",
        "split-zstd",
        "plain-brotli",
        "plain-lz4"
      })
  void aMutantIsReadOrRefused(String name) throws IOException {
    byte[] sound = Files.readAllBytes(ParquetFiles.path(name));
    SplittableRandom random = new SplittableRandom(name.hashCode());
    int mutants = Depth.cases(300);
    int refused = 0;
    for (int i = 0; i < mutants; i++) {
      Path file = Files.write(folder.resolve("t.parquet"), mutate(sound, random));
      try (Table table = Table.open(file, TableOptions.detect())) {
        READS.get(i % READS.size()).accept(table);
      } catch (TableException refusal) {
        assertThat(refusal.getMessage()).contains("t.parquet").doesNotContain("\n");
        refused++;
      }
    }
    assertThat(refused).isBetween(mutants / 20, mutants - mutants / 20);
  }

  private static byte[] mutate(byte[] sound, SplittableRandom random) {
    byte[] mutant = sound.clone();
    for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
      int at = random.nextInt(Integer.BYTES, mutant.length);
      mutant[at] =
          (byte)
              switch (random.nextInt(3)) {
                case 0 -> mutant[at] ^ (1 << random.nextInt(Byte.SIZE));
                case 1 -> EDGE_BYTES[random.nextInt(EDGE_BYTES.length)];
                default -> random.nextInt();
              };
    }
    return mutant;
  }

  /// A live read goes on past bad cells, and so reaches every page.
  private static void readValues(Table table) {
    List<Integer> others =
        IntStream.range(0, table.columnCount())
            .filter(column -> table.columnNames().get(column).matches("counts|deep"))
            .boxed()
            .toList();
    List<Field> fields =
        table.content.flatColumns(others).stream()
            .map(
                column ->
                    column % 4 == 2 ? Field.label(column, String::length) : Field.number(column))
            .toList();
    table.follow(fields, batch -> batch.rowCount() > 0);
  }
}
