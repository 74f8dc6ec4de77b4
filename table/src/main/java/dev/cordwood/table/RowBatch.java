package dev.cordwood.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/// Consecutive rows of a [Table].
public final class RowBatch {
  private final Selection selection;
  private final double[] values;
  private final String[] texts;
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
    return texts[
        Objects.checkIndex(row, rowCount) * selection.textCount
            + Objects.checkIndex(index, selection.textCount)];
  }

  /// As [#text], as a label: trimmed, in one Unicode form, and empty for a marker such as `NA`.
  public String label(int row, int index) {
    return Cells.asLabel(text(row, index));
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

  /// For formats that leave cells out.
  void fill(double absent) {
    Arrays.fill(values, absent);
    Arrays.fill(texts, "");
  }

  void setNumber(int row, int slot, double value) {
    values[row * selection.numberCount + slot] = value;
  }

  void setText(int row, int slot, String text) {
    texts[row * selection.textCount + slot] = text;
  }

  void endRow(long line) {
    lines[rowCount++] = line;
  }
}
