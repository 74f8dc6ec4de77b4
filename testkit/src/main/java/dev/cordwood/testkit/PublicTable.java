package dev.cordwood.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/// The cells of a CSV file among the public data sets. None of them quotes a cell.
public record PublicTable(List<String> header, List<List<String>> rows) {
  /// Reads `data/FILE` in the [SharedFolder], or skips the test.
  public static PublicTable read(String file) {
    try (InputStream stored = Files.newInputStream(SharedFolder.resolve("data", file));
        InputStream in = file.endsWith(".gz") ? new GZIPInputStream(stored) : stored) {
      List<List<String>> lines =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .map(line -> List.of(line.split(",", -1)))
              .toList();
      return new PublicTable(lines.getFirst(), lines.subList(1, lines.size()));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /// The rows with these numbers, counted from 0.
  public PublicTable select(IntPredicate numbers) {
    return new PublicTable(
        header, IntStream.range(0, rows.size()).filter(numbers).mapToObj(rows::get).toList());
  }

  /// Every fifth row.
  public PublicTable holdout() {
    return select(row -> row % 5 == 4);
  }

  /// The rows that are not in the [#holdout].
  public PublicTable training() {
    return select(row -> row % 5 != 4);
  }

  public List<String> column(int column) {
    return rows.stream().map(row -> row.get(column)).toList();
  }

  /// These columns of each row, with NaN for an empty cell.
  public double[][] numbers(int... columns) {
    return rows.stream()
        .map(row -> Arrays.stream(columns).mapToDouble(at -> number(row.get(at))).toArray())
        .toArray(double[][]::new);
  }

  /// The columns from `from` up to `to`, of each row that has them all.
  public List<double[]> completeRows(int from, int to) {
    return Arrays.stream(numbers(IntStream.range(from, to).toArray()))
        .filter(row -> Arrays.stream(row).noneMatch(Double::isNaN))
        .toList();
  }

  /// The labels of a column, numbered in sorted order.
  public double[] classes(int column) {
    List<String> names = column(column).stream().distinct().sorted().toList();
    return column(column).stream().mapToDouble(names::indexOf).toArray();
  }

  /// Rows laid end to end.
  public static double[] flat(List<double[]> rows) {
    return rows.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  private static double number(String cell) {
    return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
  }
}
