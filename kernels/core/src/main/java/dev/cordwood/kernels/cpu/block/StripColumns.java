package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.rank.ByteSplit;
import dev.cordwood.kernels.cpu.rank.CategoryChannel;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/// The columns that the [StripKernel] reads.
///
/// Each numeric column is there twice, the second time with the bias of a [ByteSplit] added, which
/// spares every step the addition. Then come the category splits, eight to a column, each as one
/// bit. They cost the same whatever the number of categories or the size of their sets: a row's
/// bits are copied 64 at a time from its [CategoryChannel], and each square of eight rows by eight
/// bytes is then transposed.
final class StripColumns implements BlockSetup {
  /// The rows of a strip, and the distance between its columns.
  static final int ROWS = 2 * Math.max(1, VectorSupport.BYTES);

  /// The bytes of the eight columns that one long of each row fills.
  private static final int SQUARE_BYTES = Long.BYTES * ROWS;

  /// One call's memory.
  static final class Strip {
    final byte[] columns;
    boolean isOneVector;

    private Strip(int columnCount) {
      columns = new byte[columnCount * ROWS];
    }
  }

  /// A row goes right when its byte in the column at `start`, under the mask, is above the cut.
  record Test(int start, byte mask, byte cut) {}

  static final Scratch.Slot<Strip> STRIP = new Scratch.Slot<>(ROWS, Strip::new);

  /// A strip of one vector, as a share of the time of two.
  private static final double ONE_VECTOR_SHARE = 0.6;

  // The cycles of one strip: for a numeric column, and for a row's category and each of its longs.
  private static final double COLUMN_COST = 6;
  private static final double CATEGORY_COST = 20;
  private static final double LONG_COST = 5;

  /// Bytes are signed, so the top bit is stored inverted for its column to be greater when set.
  private static final long TOP_BITS = 0x8080808080808080L;

  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final int numericColumns;
  private final CategoryChannel[] channels;

  /// Each channel's first column in a block.
  private final int[] blockColumns;

  /// Each channel's first column in a strip, and the end of the last's.
  private final int[] stripColumns;

  StripColumns(RankedForest forest) {
    numericColumns = forest.columns.channels().numericColumnCount();
    channels = forest.columns.channels().categorical().toArray(CategoryChannel[]::new);
    blockColumns = new int[channels.length];
    stripColumns = new int[channels.length + 1];
    stripColumns[0] = 2 * numericColumns;
    for (int i = 0; i < channels.length; i++) {
      blockColumns[i] = channels[i].firstColumn;
      stripColumns[i + 1] = stripColumns[i] + channels[i].longsPerCategory * Long.BYTES;
    }
  }

  boolean hasCategories() {
    return channels.length > 0;
  }

  /// A [ByteSplit] as a test of these columns.
  Test translate(int test) {
    int column = ByteSplit.column(test);
    if (column < numericColumns) {
      return new Test((2 * column - ByteSplit.bias(test)) * ROWS, (byte) -1, ByteSplit.cut(test));
    }
    int found = Arrays.binarySearch(blockColumns, column);
    int channel = found >= 0 ? found : ~found - 1;
    int split = column - blockColumns[channel];
    byte mask = (byte) (1 << (split % Byte.SIZE));
    return new Test(
        (stripColumns[channel] + split / Byte.SIZE) * ROWS, mask, (byte) (mask < 0 ? -1 : 0));
  }

  @Override
  public boolean fits() {
    return true;
  }

  @Override
  public int capacity() {
    return ROWS;
  }

  @Override
  public double passes(int rowCount) {
    int rest = rowCount % ROWS;
    int whole = rowCount / ROWS;
    return whole + (rest == 0 ? 0 : rest <= VectorSupport.BYTES ? ONE_VECTOR_SHARE : 1);
  }

  @Override
  public double cost(int rowCount) {
    int longs = (stripColumns[channels.length] - stripColumns[0]) / Long.BYTES;
    return passes(rowCount) * numericColumns * COLUMN_COST
        + rowCount * (channels.length * CATEGORY_COST + longs * LONG_COST);
  }

  @Override
  public void run(Rows rows, int firstRow, int count, byte[] columns, Scratch scratch) {
    Strip strip = scratch.reserve(STRIP, stripColumns[channels.length]);
    strip.isOneVector = count <= VectorSupport.BYTES;
    int lanes = strip.isOneVector ? VectorSupport.BYTES : ROWS;
    StripColumnLoops.copyTwice(columns, numericColumns, lanes, strip.columns);
    for (int i = 0; i < channels.length; i++) {
      CategoryChannel channel = channels[i];
      int start = stripColumns[i] * ROWS;
      for (int row = 0; row < count; row++) {
        int to = start + (row % Long.BYTES) * ROWS + (row - row % Long.BYTES);
        copySides(channel, channel.category(rows, firstRow + row), strip.columns, to);
      }
      StripColumnLoops.transpose(strip.columns, start, stripColumns[i + 1] * ROWS, lanes);
    }
  }

  private static void copySides(CategoryChannel channel, int category, byte[] into, int start) {
    for (int i = 0; i != channel.longsPerCategory; i++) {
      EIGHT_BYTES.set(into, start + i * SQUARE_BYTES, channel.sides(category, i) ^ TOP_BITS);
    }
  }
}
