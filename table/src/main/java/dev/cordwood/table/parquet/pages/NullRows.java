package dev.cordwood.table.parquet.pages;

import java.util.Arrays;

/// Which of a flat leaf's rows are null. Most have few, so this is cheaper than a level for each.
public final class NullRows {
  /// A shorter stretch of numbers is moved faster by a loop than by a call.
  private static final int MIN_BULK = 8;

  private int[] rows = new int[64];
  private int nullCount;
  private int rowCount;

  public int rowCount() {
    return rowCount;
  }

  public int presentCount() {
    return rowCount - nullCount;
  }

  /// The row of the value that has `index` others before it.
  public int rowOfValue(int index) {
    int row = index;
    for (int i = 0; i < nullCount && rows[i] <= row; i++) {
      row++;
    }
    return row;
  }

  /// Moves the values' numbers, which are together from `at` on, each to its row, and gives NaN to
  /// the other rows. It goes from the end, so that none is overwritten.
  public void spread(double[] numbers, int at) {
    int end = at + rowCount;
    for (int shift = nullCount; shift > 0; shift--) {
      int gap = at + rows[shift - 1];
      if (end - gap > MIN_BULK) {
        System.arraycopy(numbers, gap + 1 - shift, numbers, gap + 1, end - gap - 1);
      } else {
        for (int to = end - 1; to != gap; to--) {
          numbers[to] = numbers[to - shift];
        }
      }
      numbers[gap] = Double.NaN;
      end = gap;
    }
  }

  void clear() {
    nullCount = 0;
    rowCount = 0;
  }

  /// Marks a row of those that [#addRows] will count next.
  void mark(int offset) {
    if (nullCount == rows.length) {
      rows = Arrays.copyOf(rows, 2 * nullCount);
    }
    rows[nullCount++] = rowCount + offset;
  }

  void addRows(int count) {
    rowCount += count;
  }
}
