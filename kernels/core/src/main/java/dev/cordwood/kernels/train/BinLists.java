package dev.cordwood.kernels.train;

import java.util.Arrays;

/// The bins of the listed features, as compressed sparse rows. A row has an entry for each such
/// feature whose bin is not its [BinLayout#absentBin], in ascending order of features.
///
/// @param rowStarts row `r` has the entries from `rowStarts[r]` up to `rowStarts[r + 1]`
/// @param entries each is a feature above a bin of eight bits
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record BinLists(int[] rowStarts, int[] entries) {
  /// For a layout without listed features.
  public static final BinLists NONE = new BinLists(new int[0], new int[0]);

  public static final int MAX_FEATURES = 1 << 24;
  public static final int MAX_ENTRIES = Integer.MAX_VALUE - 8;

  public static int entry(int feature, int bin) {
    return (feature << Byte.SIZE) | bin;
  }

  public static int featureOf(int entry) {
    return entry >>> Byte.SIZE;
  }

  public static int binOf(int entry) {
    return entry & 0xFF;
  }

  /// The bin of the row's entry for a feature, or else `absent`.
  public int bin(int row, int feature, int absent) {
    int low = rowStarts[row];
    int high = rowStarts[row + 1];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (featureOf(entries[middle]) < feature) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < rowStarts[row + 1] && featureOf(entries[low]) == feature
        ? binOf(entries[low])
        : absent;
  }

  /// A copy of some rows.
  public BinLists select(int[] rows) {
    if (rowStarts.length == 0) {
      return this;
    }
    Builder some = new Builder();
    for (int row : rows) {
      some.addRow(this, row);
    }
    return some.build();
  }

  /// How many entries each feature has.
  public int[] countByFeature(int featureCount) {
    int[] counts = new int[featureCount];
    for (int entry : entries) {
      counts[featureOf(entry)]++;
    }
    return counts;
  }

  public long byteSize() {
    return ((long) rowStarts.length + entries.length) * Integer.BYTES;
  }

  /// Fills lists row by row.
  public static final class Builder {
    private int[] rowStarts = new int[16];
    private int[] entries = new int[16];
    private int rowCount;
    private int size;

    public int entryCount() {
      return size;
    }

    public void add(int entry) {
      if (size == entries.length) {
        entries = grown(entries);
      }
      entries[size++] = entry;
    }

    public void endRow() {
      if (++rowCount == rowStarts.length) {
        rowStarts = grown(rowStarts);
      }
      rowStarts[rowCount] = size;
    }

    public void addRow(BinLists from, int row) {
      for (int at = from.rowStarts[row]; at < from.rowStarts[row + 1]; at++) {
        add(from.entries[at]);
      }
      endRow();
    }

    public BinLists build() {
      return rowCount == 0
          ? NONE
          : new BinLists(Arrays.copyOf(rowStarts, rowCount + 1), Arrays.copyOf(entries, size));
    }

    private static int[] grown(int[] full) {
      return Arrays.copyOf(full, (int) Math.min(MAX_ENTRIES, full.length * 3L / 2));
    }
  }
}
