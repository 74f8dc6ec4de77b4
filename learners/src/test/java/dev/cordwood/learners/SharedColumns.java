package dev.cordwood.learners;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// Reads neighbouring columns of a public table in the `data` folder under `CORDWOOD_SHARED`.
public final class SharedColumns {
  private SharedColumns() {}

  /// The columns from `from` up to `to` of each row that has them all.
  public static List<double[]> numbers(String file, int from, int to) {
    int width = to - from;
    List<double[]> rows = new ArrayList<>();
    try (Table table = open(file)) {
      table.read(
          IntStream.range(from, to).mapToObj(Field::number).toList(),
          1024,
          1,
          batch -> batch,
          batch -> {
            for (int at = 0; at < batch.rowCount() * width; at += width) {
              rows.add(Arrays.copyOfRange(batch.values(), at, at + width));
            }
          });
    }
    rows.removeIf(row -> Arrays.stream(row).anyMatch(Double::isNaN));
    return rows;
  }

  public static List<String> texts(String file, int column) {
    List<String> texts = new ArrayList<>();
    try (Table table = open(file)) {
      table.read(
          List.of(Field.text(column)),
          1024,
          1,
          batch -> IntStream.range(0, batch.rowCount()).mapToObj(i -> batch.text(i, 0)).toList(),
          texts::addAll);
    }
    return texts;
  }

  public static double[] flat(List<double[]> rows) {
    return rows.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  private static Table open(String file) {
    String shared = System.getenv("CORDWOOD_SHARED");
    assumeTrue(shared != null, "CORDWOOD_SHARED is not set");
    return Table.open(Path.of(shared, "data", file), TableOptions.detect());
  }
}
