package dev.cordwood.table;

import java.util.Arrays;
import java.util.Objects;

/// Consecutive rows of a [Table].
public final class RowBatch {
  private final Selection selection;
  private final double[] values;
  private final String[] texts;
  final Findings findings = new Findings();
  private int rowCount;

  RowBatch(Selection selection, int capacity) {
    this.selection = selection;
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

  void setRowCount(int rowCount) {
    this.rowCount = rowCount;
  }
}
