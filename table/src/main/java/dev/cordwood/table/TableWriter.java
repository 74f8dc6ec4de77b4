package dev.cordwood.table;

import dev.cordwood.table.parquet.pages.PageEncoder;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.StoredCells;
import dev.cordwood.table.write.CellColumn;
import dev.cordwood.table.write.CellRows;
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

  private record KeptCells(CellBatch batch, Texts others) implements CellRows {
    @Override
    public @Nullable String text(int row, int column) {
      int kept = batch.textCount();
      return column < kept ? batch.textOrNull(row, column) : others.at(row, column - kept);
    }

    @Override
    public @Nullable StoredCells stored(int column) {
      return column < batch.textCount() ? batch.stored(column) : null;
    }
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

  /// Starts a Parquet file whose first text columns are copies of the `kept` ones of a table. Those
  /// that it declares as integers or as raw bytes stay so.
  public static TableWriter parquet(
      OutputStream out,
      Table source,
      List<Integer> kept,
      List<String> textNames,
      List<String> numberNames)
      throws IOException {
    return new ParquetWriter(out, columnsOf(source, kept, textNames, false), numberNames);
  }

  /// As [#parquet(OutputStream, Table, List, List, List)], but columns that are kept from Parquet
  /// have the types that they had, nested ones too. Encode its rows by [#encode(RowBatch, Texts,
  /// float[])].
  public static TableWriter parquetKeepingTypes(
      OutputStream out,
      Table source,
      List<Integer> kept,
      List<String> textNames,
      List<String> numberNames)
      throws IOException {
    return new ParquetWriter(out, columnsOf(source, kept, textNames, true), numberNames);
  }

  /// Starts a UTF-8 file with one JSON object on each line, whose first text columns are copies of
  /// the `kept` ones of a table. NaN is null.
  public static TableWriter jsonLines(
      OutputStream out,
      Table source,
      List<Integer> kept,
      List<String> textNames,
      List<String> numberNames) {
    return new JsonLinesWriter(out, columnsOf(source, kept, textNames, false), numberNames);
  }

  private static List<CellColumn> columnsOf(
      Table source, List<Integer> kept, List<String> names, boolean keepsTypes) {
    List<CellColumn> columns = new ArrayList<>();
    for (int place = 0; place < names.size(); place++) {
      columns.add(
          place < kept.size()
              ? source.asOutput(kept.get(place), names.get(place), keepsTypes)
              : new CellColumn(names.get(place), CellColumn.Kind.TEXT, null));
    }
    return columns;
  }

  /// Encodes rows; `numbers` is row-major. This may be called from several threads at once.
  ///
  /// @throws NumberFormatException if a cell of a column of integers is none
  public Part encode(int rowCount, Texts texts, float[] numbers) {
    try {
      return encodeCells(rowCount, (row, column) -> texts.at(row, column), numbers);
    } catch (TableException failure) {
      // These cells are the caller's, and no table's.
      throw failure.getCause() instanceof NumberFormatException notWhole ? notWhole : failure;
    }
  }

  /// Encodes the rows of a batch. Its text fields are the first text columns, and bring their types
  /// along. `others` gives the text columns after them, counted from 0.
  public Part encode(RowBatch kept, Texts others, float[] numbers) {
    return encodeCells(kept.rowCount(), new KeptCells(kept.cells, others), numbers);
  }

  abstract Part encodeCells(int rowCount, CellRows cells, float[] numbers);

  /// Appends rows that this writer encoded.
  public abstract void write(Part part) throws IOException;

  /// Completes the file.
  public abstract void finish() throws IOException;
}
