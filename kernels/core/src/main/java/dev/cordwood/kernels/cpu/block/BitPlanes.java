package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.rank.ByteSplit;
import dev.cordwood.kernels.cpu.rank.CategoryChannel;
import dev.cordwood.kernels.cpu.rank.Channels;
import dev.cordwood.kernels.cpu.rank.NumericChannel;
import java.util.Arrays;

/// Lays out a block's answers to every [ByteSplit], for the [BitsKernel].
///
/// A plane has a bit for each row. A column has a plane for each byte that it can hold: that of its
/// lowest byte has the rows that hold it, and each other has the rows that hold its byte or more.
final class BitPlanes implements BlockSetup {
  /// The longs of one plane. The kernel takes four at a time.
  static final int WORDS = Math.max(4, BLOCK_ROWS / Long.SIZE);

  /// Bounds a call's planes at 16 MiB.
  private static final int MAX_COUNT = 1 << 18;

  /// The plane that has no rows. Nothing writes to it.
  private static final int EMPTY = 0;

  /// Each column's first plane, and the end of the last column's.
  private final int[] starts;

  private final int numericColumns;

  BitPlanes(RankedForest forest) {
    this.starts = starts(forest.columns.channels());
    this.numericColumns = forest.columns.channels().numericColumnCount();
  }

  @Override
  public boolean fits() {
    return planeCount() <= MAX_COUNT;
  }

  @Override
  public double cost(int rowCount) {
    return 1.5 * WORDS * planeCount() + 2.0 * rowCount * (starts.length - 1);
  }

  @Override
  public void run(Rows rows, int firstRow, int count, byte[] columns, Scratch scratch) {
    fill(columns, count, scratch.reserve(BitLoops.SLOT, planeCount()).tests);
  }

  private int planeCount() {
    return starts[starts.length - 1];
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

  private void fill(byte[] columns, int count, long[] words) {
    for (int column = 0; column < starts.length - 1; column++) {
      Arrays.fill(words, starts[column] * WORDS, starts[column + 1] * WORDS, 0);
      mark(columns, column * BLOCK_ROWS, count, planeOfZero(column), words);
      addHigher(words, (starts[column] + 1) * WORDS, starts[column + 1] * WORDS);
    }
  }

  /// Where the plane starts whose rows are above the test's cut.
  int above(int test) {
    int highestLeft = ByteSplit.cut(test) - ByteSplit.bias(test);
    return (planeOfZero(ByteSplit.column(test)) + highestLeft + 1) * WORDS;
  }

  /// Where the plane starts whose rows the test sends right for being missing.
  int wrapped(int test) {
    return (starts[ByteSplit.column(test)] & ByteSplit.bias(test)) * WORDS;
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
