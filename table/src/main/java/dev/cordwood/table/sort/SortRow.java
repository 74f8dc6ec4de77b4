package dev.cordwood.table.sort;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.RowBatch;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/// A row on its way through a sort, as one array: the length of its key, the key, and then each
/// cell as UTF-8 with a byte after it that UTF-8 never uses.
public final class SortRow implements Comparable<SortRow> {
  static final byte END_OF_CELL = (byte) 0xFF;

  /// This object, its array's header, and its places in a list and in the sort's work space.
  private static final int OVERHEAD_BYTES = 56;

  final byte[] bytes;
  final int cellsStart;

  /// The first eight bytes of the key, which settle most comparisons without a look at the array.
  private final long head;

  SortRow(byte[] bytes) {
    this.bytes = bytes;
    this.cellsStart = Integer.BYTES + ByteBuffer.wrap(bytes).getInt();
    long first = 0;
    for (int at = Integer.BYTES; at < Integer.BYTES + Long.BYTES; at++) {
      first = (first << Byte.SIZE) | (at < cellsStart ? Byte.toUnsignedInt(bytes[at]) : 0);
    }
    this.head = first;
  }

  static SortRow of(KeyBytes key, RowBatch batch, int row, int columnCount) {
    byte[][] cells = new byte[columnCount][];
    int size = Integer.BYTES + key.length() + columnCount;
    for (int column = 0; column < columnCount; column++) {
      cells[column] = batch.text(row, column).getBytes(UTF_8);
      size += cells[column].length;
    }
    ByteBuffer bytes = ByteBuffer.allocate(size).putInt(key.length());
    key.copyTo(bytes);
    for (byte[] cell : cells) {
      bytes.put(cell).put(END_OF_CELL);
    }
    return new SortRow(bytes.array());
  }

  int heapBytes() {
    return OVERHEAD_BYTES + bytes.length;
  }

  /// Where the cell that starts at `start` ends.
  int endOfCell(int start) {
    int end = start;
    while (bytes[end] != END_OF_CELL) {
      end++;
    }
    return end;
  }

  public List<String> cells() {
    List<String> cells = new ArrayList<>();
    int start = cellsStart;
    while (start < bytes.length) {
      int end = endOfCell(start);
      cells.add(new String(bytes, start, end - start, UTF_8));
      start = end + 1;
    }
    return Collections.unmodifiableList(cells);
  }

  @Override
  public int compareTo(SortRow other) {
    return head != other.head
        ? Long.compareUnsigned(head, other.head)
        : Arrays.compareUnsigned(
            bytes, Integer.BYTES, cellsStart, other.bytes, Integer.BYTES, other.cellsStart);
  }
}
