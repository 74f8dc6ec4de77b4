package dev.cordwood.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Consecutive rows of a [Table].
public final class RowBatch {
  private final Selection selection;
  private final double[] values;
  private final @Nullable String[] texts;
  final Findings findings = new Findings();
  private final long[] lines;
  private final Map<Integer, String> faults = new HashMap<>();
  private int rowCount;

  RowBatch(Selection selection, int capacity) {
    this.selection = selection;
    this.lines = new long[capacity];
    this.values = new double[Math.multiplyExact(capacity, selection.numberCount)];
    this.texts = new String[Math.multiplyExact(capacity, selection.textCount)];
  }

  /// The number of rows.
  public int rowCount() {
    return rowCount;
  }

  /// The number and label fields, row-major, in the order in which they were asked for. The array
  /// is the caller's to keep, and may be longer than the rows need.
  public double[] values() {
    return values;
  }

  /// A row's cell of a text field; `index` counts the text fields only.
  public String text(int row, int index) {
    return Objects.requireNonNullElse(textOrNull(row, index), "");
  }

  /// As [#text], but null for Parquet's null, and for an empty cell without quotes.
  public @Nullable String textOrNull(int row, int index) {
    return texts[
        Objects.checkIndex(row, rowCount) * selection.textCount
            + Objects.checkIndex(index, selection.textCount)];
  }

  /// As [#text], as a label: trimmed, in one Unicode form, and empty for a marker such as `NA`. See
  /// [TableOptions#notMissing].
  public String label(int row, int index) {
    return selection.missing.asLabel(text(row, index));
  }

  /// As [#label], for a column of classes, in which `None` is no marker.
  public String className(int row, int index) {
    return selection.missing.asClass(text(row, index));
  }

  /// The line on which a row starts, from 1; in a Parquet file, the row's number.
  public long line(int row) {
    return lines[Objects.checkIndex(row, rowCount)];
  }

  /// Why a row of [Table#follow] could not be read, with its place. Its cells then mean nothing.
  public Optional<String> fault(int row) {
    return faults.isEmpty() ? Optional.empty() : Optional.ofNullable(faults.get(row));
  }

  /// Ends the read, unless bad rows are to be passed on.
  void refuse(TableException fault) {
    if (!selection.isLive) {
      throw fault;
    }
    faults.put(rowCount, String.valueOf(fault.getMessage()));
  }

  LabelCells labelCells(List<String> columnNames) {
    return new LabelCells(columnNames, selection.missing, findings);
  }

  /// For formats that leave cells out.
  void fill(double absent) {
    Arrays.fill(values, absent);
    Arrays.fill(texts, "");
  }

  void setNumber(int row, int slot, double value) {
    values[row * selection.numberCount + slot] = value;
  }

  void setText(int row, int slot, @Nullable String text) {
    texts[row * selection.textCount + slot] = text;
  }

  void endRow(long line) {
    lines[rowCount++] = line;
  }
}
