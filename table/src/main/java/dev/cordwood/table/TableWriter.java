package dev.cordwood.table;

import dev.cordwood.table.parquet.pages.PageEncoder;
import dev.cordwood.table.write.CellColumn;
import dev.cordwood.table.write.CellRows;
import dev.cordwood.table.write.KeptCells;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Writes rows that start with some cells of text and go on with numbers. Rows are first encoded,
/// on any thread, and then written in order.
///
/// Its methods throw [IOException] as the stream does. It never closes the stream.
public abstract sealed class TableWriter permits LineWriter, ParquetWriter {
  /// Rows that are ready to be written.
  public static final class Part {
    final byte[] text;
    final List<PageEncoder.Page> pages;
    final int rowCount;

    Part(byte[] text, List<PageEncoder.Page> pages, int rowCount) {
      this.text = text;
      this.pages = pages;
      this.rowCount = rowCount;
    }
  }

  /// Gives the text cells of some rows.
  @FunctionalInterface
  public interface Texts {
    /// In CSV, null is an empty cell, and the empty string is `""`.
    @Nullable String at(int row, int column);
  }

  TableWriter() {}

  /// Starts a UTF-8 CSV file. Text that a spreadsheet would run as a formula gets an apostrophe
  /// first.
  public static TableWriter csv(OutputStream out, List<String> textNames, List<String> numberNames)
      throws IOException {
    return new CsvWriter(out, textNames, numberNames);
  }

  /// Starts a compressed Parquet file whose numbers are floats. The text columns at the positions
  /// in `integers` hold whole numbers or nothing, and are stored as nullable 64-bit integers.
  public static TableWriter parquet(
      OutputStream out, List<String> textNames, Set<Integer> integers, List<String> numberNames)
      throws IOException {
    List<CellColumn> columns = new ArrayList<>();
    for (String name : textNames) {
      boolean isInteger = integers.contains(columns.size());
      columns.add(
          new CellColumn(name, isInteger ? CellColumn.Kind.INTEGER : CellColumn.Kind.TEXT, null));
    }
    return new ParquetWriter(out, columns, numberNames);
  }

  /// Encodes rows; `numbers` is row-major. This may be called from several threads at once.
  ///
  /// @throws NumberFormatException if a cell of a column of integers is none
  public Part encode(int rowCount, Texts texts, float[] numbers) {
    if (texts instanceof KeptCells kept) {
      return encodeCells(rowCount, kept, numbers);
    }
    try {
      return encodeCells(rowCount, texts::at, numbers);
    } catch (TableException failure) {
      // These cells are the caller's, and no table's.
      throw failure.getCause() instanceof NumberFormatException notWhole ? notWhole : failure;
    }
  }

  abstract Part encodeCells(int rowCount, CellRows cells, float[] numbers);

  /// Appends rows that this writer encoded.
  public abstract void write(Part part) throws IOException;

  /// Completes the file.
  public abstract void finish() throws IOException;
}
