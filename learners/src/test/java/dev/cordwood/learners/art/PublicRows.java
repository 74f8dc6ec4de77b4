package dev.cordwood.learners.art;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.trainer.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/// A table of numbers and one class column, from the `data` folder under `CORDWOOD_SHARED`.
public final class PublicRows {
  public final int width;
  public final double[] values;
  public final int[] classes;

  private PublicRows(int width, double[] values, int[] classes) {
    this.width = width;
    this.values = values;
    this.classes = classes;
  }

  public static PublicRows iris() {
    return read("Iris.csv", 1, 4, 5);
  }

  /// Takes `width` columns from `first` on. Classes are numbered as they appear. Skips the test
  /// without the folder.
  public static PublicRows read(String file, int first, int width, int classColumn) {
    String shared = System.getenv("CORDWOOD_SHARED");
    assumeTrue(shared != null, "CORDWOOD_SHARED is not set");
    DoubleStream.Builder values = DoubleStream.builder();
    IntStream.Builder classes = IntStream.builder();
    Map<String, Integer> numbers = new HashMap<>();
    try (InputStream raw = Files.newInputStream(Path.of(shared, "data", file));
        InputStream in = file.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      for (String line : new String(in.readAllBytes(), UTF_8).lines().skip(1).toList()) {
        String[] cells = line.split(",", -1);
        Arrays.stream(cells, first, first + width).mapToDouble(Double::parseDouble).forEach(values);
        classes.accept(numbers.computeIfAbsent(cells[classColumn], _ -> numbers.size()));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return new PublicRows(width, values.build().toArray(), classes.build().toArray());
  }

  public Schema schema() {
    return Schema.of(width);
  }

  public int rowCount() {
    return classes.length;
  }

  public double[] row(int row) {
    return Arrays.copyOfRange(values, row * width, (row + 1) * width);
  }

  public PublicRows first(int rows) {
    return new PublicRows(width, Arrays.copyOf(values, rows * width), Arrays.copyOf(classes, rows));
  }

  /// The same rows with their features in another order.
  public PublicRows rotated(int places) {
    double[] moved = new double[values.length];
    Arrays.setAll(moved, at -> values[at - at % width + (at + places) % width]);
    return new PublicRows(width, moved, classes);
  }
}
