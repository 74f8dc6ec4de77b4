package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.Precision;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/// Turns one row into byte columns.
///
/// Ranking a value is a chain of dependent loads, so the search trees of all features are laid out
/// flat and descended together, one level at a time.
final class RowRanker {
  /// One thread's arrays. Column `c` of the row ends up in `columns[c]`.
  final class Scratch {
    final byte[] columns = new byte[columnCount + windows.length / 2 + 2 * VectorSupport.PADDING];
    private final double[] inputs = new double[inputColumns.length];
    private final float[] values = new float[numeric.length];
    private final int[] ranks = new int[numeric.length];
  }

  private final int columnCount;

  /// The deepest search trees first, so that each level concerns a prefix.
  private final NumericChannel[] numeric;

  private final CategoryChannel[] categorical;
  private final int[] inputColumns;
  private final boolean scalar;
  private final boolean comparesDoubles;
  private final boolean anyZeroIsMissing;
  private final float[] keys;

  /// For each level, where each channel's nodes start in `keys`.
  private final int[][] starts;

  /// For each numeric column: its channel and the first rank of its window.
  private final int[] windows;

  /// If `scalar`, it searches the cuts without vectors even where the JVM has them.
  RowRanker(Channels channels, Arithmetic arithmetic, boolean scalar) {
    this.scalar = scalar;
    columnCount = channels.columnCount();
    numeric =
        channels.numeric().stream()
            .sorted(Comparator.comparingInt(channel -> -channel.tree.levels.length))
            .toArray(NumericChannel[]::new);
    categorical = channels.categorical().toArray(new CategoryChannel[0]);
    inputColumns =
        IntStream.concat(
                Arrays.stream(numeric).mapToInt(channel -> channel.inputColumn),
                Arrays.stream(categorical).mapToInt(channel -> channel.inputColumn))
            .toArray();
    comparesDoubles = arithmetic.inputs() == Precision.FLOAT64;
    anyZeroIsMissing = Arrays.stream(numeric).anyMatch(channel -> channel.zeroIsMissing);

    FloatBuffer flat =
        FloatBuffer.allocate(
            Arrays.stream(numeric)
                .flatMap(channel -> Arrays.stream(channel.tree.levels))
                .mapToInt(level -> level.length)
                .sum());
    starts = new int[numeric.length == 0 ? 0 : numeric[0].tree.levels.length][];
    for (int level = 0; level < starts.length; level++) {
      IntStream.Builder levelStarts = IntStream.builder();
      for (int i = 0; i < numeric.length && level < numeric[i].tree.levels.length; i++) {
        levelStarts.add(flat.position());
        flat.put(numeric[i].tree.levels[level]);
      }
      starts[level] = levelStarts.build().toArray();
    }
    keys = flat.array();

    windows = new int[2 * Arrays.stream(numeric).mapToInt(channel -> channel.columnCount).sum()];
    for (int i = 0; i < numeric.length; i++) {
      for (int window = 0; window < numeric[i].columnCount; window++) {
        int at = 2 * (numeric[i].firstColumn + window);
        windows[at] = i;
        windows[at + 1] = window * NumericChannel.WINDOW;
      }
    }
  }

  void fill(Rows rows, int row, Scratch scratch) {
    double[] inputs = scratch.inputs;
    float[] values = scratch.values;
    int[] ranks = scratch.ranks;
    rows.readRow(row, inputColumns, inputs);
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) inputs[i];
      ranks[i] = 0;
    }
    for (int level = 0; level < starts.length && !scalar; level++) {
      descendAll(keys, starts[level], values, ranks);
    }
    for (int i = 0; i < values.length; i++) {
      ranks[i] |= SearchTree.missingOrZero(values[i]);
    }
    if (scalar || anyZeroIsMissing || (comparesDoubles && rows.holdsDoubles())) {
      for (int i = 0; i < values.length; i++) {
        ranks[i] = numeric[i].exactRank(inputs[i], ranks[i]);
      }
    }
    writeWindows(windows, ranks, scratch.columns);
    for (int i = 0; i < categorical.length; i++) {
      categorical[i].fillRow(inputs[values.length + i], scratch.columns);
    }
  }

  /// Repeats the numeric columns, which come first, as [ByteTest#forBiasedRow] needs them.
  void addWrapped(Scratch scratch) {
    for (int column = 0; column < windows.length / 2; column++) {
      scratch.columns[columnCount + column] = (byte) (scratch.columns[column] - 1);
    }
  }

  private static void descendAll(float[] keys, int[] starts, float[] values, int[] ranks) {
    for (int i = 0; i < starts.length; i++) {
      ranks[i] = SearchTree.descend(keys, starts[i], ranks[i], values[i]);
    }
  }

  private static void writeWindows(int[] windows, int[] ranks, byte[] columns) {
    for (int column = 0, count = windows.length / 2; column < count; column++) {
      columns[column] = NumericChannel.byteOf(ranks[windows[2 * column]], windows[2 * column + 1]);
    }
  }
}
