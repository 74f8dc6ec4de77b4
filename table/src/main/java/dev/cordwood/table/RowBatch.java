package dev.cordwood.table;

import dev.cordwood.table.read.CellBatch;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Consecutive rows of a [Table].
public final class RowBatch {
  final CellBatch cells;

  RowBatch(CellBatch cells) {
    this.cells = cells;
  }

  /// The number of rows.
  public int rowCount() {
    return cells.rowCount();
  }

  /// The number and label fields, row-major, in the order in which they were asked for. The array
  /// is the caller's to keep, and may be longer than the rows need.
  public double[] values() {
    return cells.values();
  }

  /// As [#values], but column-major: a field's numbers start at its place times [#rowCount].
  /// Parquet is read so, and then this costs nothing while [#values] makes a copy; with text it is
  /// the other way round.
  public double[] valuesByColumn() {
    return cells.valuesByColumn();
  }

  /// The entries that the rows store.
  ///
  /// @throws IllegalStateException unless the batch comes from [Table#readSparse]
  public SparseEntries entries() {
    if (cells.entries == null) {
      throw new IllegalStateException("only Table.readSparse gives entries");
    }
    return cells.entries;
  }

  /// A row's cell of a text field; `index` counts the text fields only.
  public String text(int row, int index) {
    return cells.text(row, index);
  }

  /// As [#text], but null for Parquet's null, and for an empty cell without quotes.
  public @Nullable String textOrNull(int row, int index) {
    return cells.textOrNull(row, index);
  }

  /// As [#text], as a label: trimmed, in one Unicode form, and empty for a marker such as `NA`. See
  /// [TableOptions#notMissing].
  public String label(int row, int index) {
    return cells.selection.missing.asLabel(text(row, index));
  }

  /// The line on which a row starts, from 1; in a Parquet file, the row's number.
  public long line(int row) {
    return cells.line(row);
  }

  /// The file that holds these rows, if the table is a folder or a glob. [#line] counts within it.
  public Optional<String> part() {
    return Optional.ofNullable(cells.part);
  }

  /// Why a row of [Table#follow] could not be read, with its place. Its cells then mean nothing.
  public Optional<String> fault(int row) {
    return cells.fault(row);
  }
}
