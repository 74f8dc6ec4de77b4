package dev.cordwood.learners.fitting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/// The cells of a plain CSV file in the `data` folder under `CORDWOOD_SHARED`.
public record PublicTable(List<List<String>> rows) {
  /// Skips the test without the folder.
  public static PublicTable read(String name) throws IOException {
    String shared = System.getenv("CORDWOOD_SHARED");
    assumeTrue(shared != null, "CORDWOOD_SHARED is not set");
    try (InputStream file = Files.newInputStream(Path.of(shared, "data", name));
        InputStream in = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
      String text = new String(in.readAllBytes(), UTF_8);
      return new PublicTable(
          text.lines().skip(1).map(line -> List.of(line.split(",", -1))).toList());
    }
  }

  /// Every fifth row, or all the others.
  public PublicTable part(boolean heldOut) {
    return new PublicTable(
        IntStream.range(0, rows.size())
            .filter(row -> (row % 5 == 4) == heldOut)
            .mapToObj(rows::get)
            .toList());
  }

  public List<String> column(int column) {
    return rows.stream().map(row -> row.get(column)).toList();
  }

  public double[][] numbers(int... columns) {
    return rows.stream()
        .map(
            row ->
                Arrays.stream(columns).mapToDouble(at -> Double.parseDouble(row.get(at))).toArray())
        .toArray(double[][]::new);
  }

  /// Numbered in sorted order.
  public double[] classes(int column) {
    List<String> names = column(column).stream().distinct().sorted().toList();
    return column(column).stream().mapToDouble(names::indexOf).toArray();
  }

  public static Dataset dataset(double[][] rows, double[] targets, String... classNames) {
    float[] narrow = new float[targets.length];
    IntStream.range(0, narrow.length).forEach(row -> narrow[row] = (float) targets[row]);
    int width = rows[0].length;
    return Dataset.of(Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray(), width, narrow)
        .withSchema(Schema.of(width).withClasses(List.of(classNames)));
  }
}
