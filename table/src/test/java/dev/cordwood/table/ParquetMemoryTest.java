package dev.cordwood.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParquetMemoryTest {
  @TempDir Path folder;

  /// Prints how many cells of a file have the value that they were given.
  static final class Count {
    private Count() {}

    public static void main(String[] args) {
      long[] right = {0};
      try (Table table = Table.open(Path.of(args[0]), TableOptions.detect())) {
        int width = table.columnCount();
        table.read(
            IntStream.range(0, width).mapToObj(Field::number).toList(),
            2048,
            Runtime.getRuntime().availableProcessors(),
            batch -> {
              double[] values = batch.values();
              long first = (batch.line(0) - 1) * width;
              return IntStream.range(0, values.length)
                  .filter(cell -> values[cell] == valueOf(first + cell))
                  .count();
            },
            count -> right[0] += count);
      }
      System.out.println(right[0] + " cells");
    }
  }

  private static float valueOf(long cell) {
    return (float) (cell % 1009);
  }

  /// In the second file, one page of each column is together more than the heap.
  @ParameterizedTest
  @CsvSource({"8000, 300, 96m", "400, 20000, 30m"})
  void aWideFileIsReadInASmallHeapOnManyProcessors(int width, int rows, String heap)
      throws IOException {
    Path file = folder.resolve("wide.parquet");
    Path temporary = Files.createDirectory(folder.resolve("temporary"));
    float[] numbers = new float[width * rows];
    for (int cell = 0; cell < numbers.length; cell++) {
      numbers[cell] = valueOf(cell);
    }
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      List<String> names = IntStream.range(0, width).mapToObj(column -> "f" + column).toList();
      TableWriter writer = TableWriter.parquet(out, List.of(), Set.of(), names);
      writer.write(writer.encode(rows, (row, column) -> null, numbers));
      writer.finish();
    }
    List<String> options =
        List.of(
            "-Xmx" + heap,
            "-XX:+UseSerialGC",
            "-XX:ActiveProcessorCount=64",
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + temporary,
            "--enable-native-access=ALL-UNNAMED");
    assertThat(ChildJvm.run(options, Count.class, file)).contains(width * rows + " cells");
    assertThat(temporary).isEmptyDirectory();
  }
}
