package dev.cordwood.table.text;

import dev.cordwood.table.SparseEntries;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/// Gathers the entries of sparse rows.
final class EntryList {
  private final int[] rowStarts;
  private int[] columns = new int[1024];
  private double[] values = new double[columns.length];
  private int rowCount;
  private int size;
  private boolean rowAscends = true;

  EntryList(int maxRows) {
    rowStarts = new int[maxRows + 1];
  }

  void add(int column, double value) {
    if (size == columns.length) {
      columns = Arrays.copyOf(columns, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    rowAscends &= size == rowStarts[rowCount] || column > columns[size - 1];
    columns[size] = column;
    values[size++] = value;
  }

  void endRow() {
    if (!rowAscends) {
      sortRow();
    }
    rowStarts[++rowCount] = size;
    rowAscends = true;
  }

  SparseEntries entries() {
    return new SparseEntries(
        Arrays.copyOf(rowStarts, rowCount + 1),
        Arrays.copyOf(columns, size),
        Arrays.copyOf(values, size));
  }

  /// Of two entries for one feature, the later counts.
  private void sortRow() {
    Map<Integer, Double> row = new TreeMap<>();
    for (int entry = rowStarts[rowCount]; entry < size; entry++) {
      row.put(columns[entry], values[entry]);
    }
    size = rowStarts[rowCount];
    row.forEach(this::add);
  }
}
