package dev.cordwood.table.read;

import dev.cordwood.table.cells.Dialect;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/// A table in one file format. Cutting it into chunks is sequential and cheap; decoding a chunk is
/// the costly part, and may happen on any thread.
public interface Source extends Closeable {
  /// Rows that are yet to be decoded.
  @FunctionalInterface
  interface Chunk {
    CellBatch decode();

    /// What it holds until it is decoded, and while it is, beside the batch.
    default long bytes() {
      return 0;
    }

    static Chunk of(long bytes, Chunk rows) {
      return new Chunk() {
        @Override
        public CellBatch decode() {
          return rows.decode();
        }

        @Override
        public long bytes() {
          return bytes;
        }
      };
    }
  }

  /// How much of a file has been read.
  @FunctionalInterface
  interface Progress {
    OptionalDouble get() throws IOException;
  }

  /// One name for each column, or none when the table has no header.
  List<String> names();

  /// The names with any padding that the file gives them.
  default List<String> rawNames() {
    return names();
  }

  /// What to add to a message that a column is missing, or nothing.
  default String originOfNames() {
    return "";
  }

  int columnCount();

  /// The first cells of some columns, without reading on.
  default List<List<String>> firstCells(List<Integer> columns) throws IOException {
    return Collections.nCopies(columns.size(), List.of());
  }

  /// What was assumed about the file's layout that the user should know.
  default List<String> notes() {
    return List.of();
  }

  /// Whether the table is known to have no rows, before any is read.
  default boolean isEmpty() {
    return false;
  }

  /// About how many rows there are, if the format tells before they are read.
  default OptionalLong estimatedRowCount() {
    return OptionalLong.empty();
  }

  default boolean isSparse() {
    return false;
  }

  /// The features that a sparse table's highest index needs. Reads to the end.
  default int countFeatures() throws IOException {
    throw new UnsupportedOperationException("the table is not sparse");
  }

  /// Whether the format leaves out a column that has no values.
  default boolean omitsEmptyColumns() {
    return false;
  }

  /// Whether the column has one value in each row.
  default boolean isFlat(int column) {
    return true;
  }

  /// The columns that are directly inside a nested one, in order.
  default List<Integer> members(int column) {
    return List.of();
  }

  /// The columns whose members no row shows, and another part may: a Parquet list without elements,
  /// which takes them from [ReadSettings#expectedNames], and a JSON key that is always null.
  default List<String> namesWithoutShape() {
    return List.of();
  }

  /// Why a column that is not flat gives no single value, as the rest of a sentence about it.
  default String whyNested(int column) {
    return "is nested";
  }

  /// The type of a column whose text fields come as [StoredCells].
  default StoredCells.@Nullable Type storedType(int column) {
    return null;
  }

  /// Whether the file declares the column to hold nothing but nulls, and so gives it no type.
  default boolean isUntyped(int column) {
    return false;
  }

  default boolean holdsIntegers(int column) {
    return false;
  }

  /// Whether the file declares the column to be of numbers, of any kind.
  default boolean holdsNumbers(int column) {
    return false;
  }

  default boolean holdsText(int column) {
    return false;
  }

  default boolean holdsBytes(int column) {
    return false;
  }

  /// How the table is spelled, as far as the columns that are read as numbers show it.
  default Dialect dialect(Selection selection) {
    return Dialect.CSV;
  }

  OptionalDouble progress() throws IOException;

  /// The next chunk of at most `maxRows` rows, or null after the last.
  @Nullable Chunk next(Selection selection, int maxRows) throws IOException;
}
