package dev.cordwood.kernels.cpu.rank;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Turns one row into byte columns.
public final class RowRanker {
  // The cycles to rank one value among few cuts, and among many or as a category.
  private static final double COUNTED_COST = 12;
  private static final double SEARCHED_COST = 25;

  /// A row's value of each channel on its way to a rank.
  private static final class Buffers {
    private final double[] inputs;
    private final float[] values;
    private final int[] ranks;

    private Buffers(int channelCount) {
      inputs = new double[channelCount];
      values = new float[channelCount + VectorSupport.PADDING];
      ranks = new int[channelCount + VectorSupport.PADDING];
    }
  }

  private static final Scratch.Slot<Buffers> BUFFERS =
      new Scratch.Slot<>(Double.BYTES + Float.BYTES + Integer.BYTES, Buffers::new);
  private static final Scratch.Slot<byte[]> COLUMNS = new Scratch.Slot<>(1, byte[]::new);

  private final int columnCount;

  /// In the order that a [RowSearch] needs.
  private final NumericChannel[] numeric;

  private final CategoryChannel[] categorical;
  private final int[] inputColumns;
  private final @Nullable RowSearch search;
  private final boolean comparesDoubles;
  private final boolean anyZeroIsMissing;

  /// For each numeric column: its channel and the first rank of its window.
  private final int[] windows;

  public RowRanker(Channels channels, boolean vectors) {
    columnCount = channels.columnCount();
    numeric =
        channels.numeric().stream()
            .sorted(Comparator.comparingInt(channel -> -channel.cutCount()))
            .toArray(NumericChannel[]::new);
    categorical = channels.categorical().toArray(new CategoryChannel[0]);
    inputColumns =
        IntStream.concat(
                Arrays.stream(numeric).mapToInt(channel -> channel.inputColumn),
                Arrays.stream(categorical).mapToInt(channel -> channel.inputColumn))
            .toArray();
    comparesDoubles = Arrays.stream(numeric).anyMatch(channel -> channel.tellsDoublesApart);
    anyZeroIsMissing = Arrays.stream(numeric).anyMatch(channel -> channel.zeroIsMissing);

    search = vectors ? new RowSearch(numeric) : null;
    windows = new int[2 * channels.numericColumnCount()];
    for (int i = 0; i < numeric.length; i++) {
      for (int window = 0; window < numeric[i].columnCount; window++) {
        int at = 2 * (numeric[i].firstColumn + window);
        windows[at] = i;
        windows[at + 1] = window * NumericChannel.WINDOW;
      }
    }
  }

  /// The cycles to rank a row's values, apart from writing their columns.
  public static double cost(Channels channels) {
    long counted =
        channels.numeric().stream()
            .filter(channel -> channel.cutCount() <= RowSearch.MAX_COUNTED_CUTS)
            .count();
    return (double) counted * COUNTED_COST + (channels.size() - counted) * SEARCHED_COST;
  }

  /// Column `c` of the row is at `c` of the result.
  public byte[] rank(Rows rows, int row, Scratch scratch) {
    byte[] columns =
        scratch.reserve(COLUMNS, columnCount + windows.length / 2 + 2 * VectorSupport.PADDING);
    Buffers buffers = scratch.reserve(BUFFERS, inputColumns.length);
    double[] inputs = buffers.inputs;
    float[] values = buffers.values;
    int[] ranks = buffers.ranks;
    int count = numeric.length;
    boolean needsExactRanks = anyZeroIsMissing || (comparesDoubles && rows.holdsDoubles());
    if (needsExactRanks || categorical.length > 0) {
      rows.readRow(row, inputColumns, inputs);
      for (int i = 0; i < count; i++) {
        values[i] = (float) inputs[i];
      }
    } else {
      rows.readRow(row, inputColumns, values);
    }
    if (search != null) {
      search.rank(values, ranks);
    } else {
      for (int i = 0; i < count; i++) {
        ranks[i] = numeric[i].scalarSearch.rank(values[i]);
      }
    }
    if (needsExactRanks) {
      for (int i = 0; i < count; i++) {
        ranks[i] = numeric[i].exactRank(inputs[i], ranks[i]);
      }
    }
    writeWindows(windows, ranks, columns);
    // The first category column is read even where they are left out, and must not look missing.
    columns[windows.length / 2] = CategoryChannel.LEFT;
    for (int i = 0; i < categorical.length; i++) {
      categorical[i].fillRow(inputs[count + i], columns);
    }
    return columns;
  }

  /// Repeats the numeric columns, which come first, as [ByteSplit#forBiasedRow] needs them.
  public void addWrapped(byte[] columns) {
    for (int column = 0; column < windows.length / 2; column++) {
      columns[columnCount + column] = (byte) (columns[column] - 1);
    }
  }

  private static void writeWindows(int[] windows, int[] ranks, byte[] columns) {
    for (int column = 0, count = windows.length / 2; column < count; column++) {
      columns[column] = NumericChannel.byteOf(ranks[windows[2 * column]], windows[2 * column + 1]);
    }
  }
}
