package dev.cordwood.learners.art;

import dev.cordwood.testkit.PublicTable;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/// A [PublicTable]'s numbers and classes, as the clustering learners take them.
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
    PublicTable table = PublicTable.read(file);
    Map<String, Integer> numbers = new HashMap<>();
    return new PublicRows(
        width,
        PublicTable.flat(table.completeRows(first, first + width)),
        table.column(classColumn).stream()
            .mapToInt(name -> numbers.computeIfAbsent(name, key -> numbers.size()))
            .toArray());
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
