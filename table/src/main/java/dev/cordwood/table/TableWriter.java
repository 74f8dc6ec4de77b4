package dev.cordwood.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Writes rows that start with some cells of text and go on with numbers. Rows are first encoded,
/// on any thread, and then written in order.
///
/// Its methods throw [IOException] as the stream does. It never closes the stream.
public abstract sealed class TableWriter permits CsvWriter, ParquetWriter {
  /// Rows that are ready to be written.
  public static final class Part {
    final byte[][] pieces;
    final int rowCount;

    Part(byte[][] pieces, int rowCount) {
      this.pieces = pieces;
      this.rowCount = rowCount;
    }
  }

  /// Gives the text cells of some rows.
  @FunctionalInterface
  public interface Texts {
    /// In CSV, null is an empty cell, and the empty string is `""`.
    @Nullable String at(int row, int column);
  }

  final OutputStream out;
  final List<String> textNames;
  final List<String> numberNames;

  TableWriter(OutputStream out, List<String> textNames, List<String> numberNames) {
    this.out = out;
    this.textNames = List.copyOf(textNames);
    this.numberNames = List.copyOf(numberNames);
  }

  /// Starts a UTF-8 CSV file. Text that a spreadsheet would run as a formula gets an apostrophe
  /// first.
  public static TableWriter csv(OutputStream out, List<String> textNames, List<String> numberNames)
      throws IOException {
    return new CsvWriter(out, textNames, numberNames);
  }

  /// Starts a Parquet file whose numbers are floats. The text columns at the positions in
  /// `integers` hold whole numbers or nothing, and are stored as nullable 64-bit integers.
  public static TableWriter parquet(
      OutputStream out, List<String> textNames, Set<Integer> integers, List<String> numberNames)
      throws IOException {
    return new ParquetWriter(out, textNames, integers, Set.of(), numberNames);
  }

  /// Starts a Parquet file whose first text columns are copies of the `kept` ones of a table. Those
  /// that it declares as integers or as raw bytes stay so.
  public static TableWriter parquet(
      OutputStream out,
      Table source,
      List<Integer> kept,
      List<String> textNames,
      List<String> numberNames)
      throws IOException {
    return new ParquetWriter(
        out,
        textNames,
        placesOf(kept, source::holdsIntegers),
        placesOf(kept, source::holdsBytes),
        numberNames);
  }

  private static Set<Integer> placesOf(List<Integer> columns, IntPredicate test) {
    return IntStream.range(0, columns.size())
        .filter(place -> test.test(columns.get(place)))
        .boxed()
        .collect(Collectors.toSet());
  }

  /// Encodes rows; `numbers` is row-major. This may be called from several threads at once.
  public abstract Part encode(int rowCount, Texts texts, float[] numbers);

  /// Appends rows that this writer encoded.
  public abstract void write(Part part) throws IOException;

  /// Completes the file.
  public abstract void finish() throws IOException;
}
