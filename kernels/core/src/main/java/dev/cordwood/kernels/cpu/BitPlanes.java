package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import java.util.Arrays;

/// Lays out a block's answers to every [ByteTest], for [BitKernel].
///
/// A plane has a bit for each row. A column has a plane for each byte that it can hold: that of its
/// lowest byte has the rows that hold it, and each other has the rows that hold its byte or more.
final class BitPlanes {
  /// The longs of one plane. The kernel takes four at a time.
  static final int WORDS = Math.max(4, BLOCK_ROWS / Long.SIZE);

  /// Bounds a thread's planes at 16 MiB.
  static final int MAX_COUNT = 1 << 18;

  /// The plane that has no rows. Nothing writes to it.
  private static final int EMPTY = 0;

  /// Each column's first plane, and the end of the last column's.
  private final int[] starts;

  private final int numericColumns;

  BitPlanes(Channels channels) {
    this.starts = starts(channels);
    this.numericColumns = channels.numericColumnCount();
  }

  int count() {
    return starts[starts.length - 1];
  }

  static int count(Channels channels) {
    return starts(channels)[channels.columnCount()];
  }

  private static int[] starts(Channels channels) {
    int[] starts = new int[channels.columnCount() + 1];
    Arrays.fill(starts, CategoryChannel.DISTINCT_BYTES);
    starts[0] = EMPTY + 1;
    for (NumericChannel channel : channels.numeric()) {
      for (int window = 0; window < channel.columnCount; window++) {
        starts[channel.firstColumn + window + 1] = channel.distinctBytes(window);
      }
    }
    for (int column = 1; column < starts.length; column++) {
      starts[column] += starts[column - 1];
    }
    return starts;
  }

  void fill(byte[] columns, int count, long[] words) {
    for (int column = 0; column < starts.length - 1; column++) {
      Arrays.fill(words, starts[column] * WORDS, starts[column + 1] * WORDS, 0);
      mark(columns, column * BLOCK_ROWS, count, planeOfZero(column), words);
      addHigher(words, (starts[column] + 1) * WORDS, starts[column + 1] * WORDS);
    }
  }

  /// Where the plane starts whose rows are above the test's cut.
  int above(int test) {
    int highestLeft = ByteTest.cut(test) - ByteTest.bias(test);
    return (planeOfZero(ByteTest.column(test)) + highestLeft + 1) * WORDS;
  }

  /// Where the plane starts whose rows the test sends right for being missing.
  int wrapped(int test) {
    return (starts[ByteTest.column(test)] & ByteTest.bias(test)) * WORDS;
  }

  private int planeOfZero(int column) {
    return starts[column] - (column < numericColumns ? Byte.MIN_VALUE : CategoryChannel.LEFT);
  }

  /// Row `8 * b + j` of a word is bit `b` of its byte `j`, so that one shift and mask turn a word
  /// into bytes for eight neighbouring rows.
  private static void mark(byte[] columns, int start, int count, int planeOfZero, long[] words) {
    for (int row = 0; row < count; row++) {
      int bit = (row & 7) << 3 | (row >> 3 & 7);
      words[(planeOfZero + columns[start + row]) * WORDS + (row >> 6)] |= 1L << bit;
    }
  }

  private static void addHigher(long[] words, int from, int to) {
    for (int at = to - WORDS - 1; at >= from; at--) {
      words[at] |= words[at + WORDS];
    }
  }
}
