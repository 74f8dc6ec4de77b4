package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Rows;
import java.util.stream.Gatherers;

/// One thread's block of rows as byte columns, and the scratch arrays that channels fill them
/// through.
final class BlockColumns {
  /// Columns are read this many at a time, which is one cache line of a row of floats.
  private static final int GROUP = 16;

  /// Row `r` of column `c` is at `c * BLOCK_ROWS + r`.
  final byte[] bytes;

  final int[] ranks = new int[BLOCK_ROWS];
  final byte[] sides = new byte[BLOCK_ROWS];

  /// Whether the channels may use vectors to fill it.
  final boolean vectors;

  private final Channels channels;
  private final int[][] inputColumnsByGroup;
  private final float[][] values = new float[GROUP][BLOCK_ROWS];

  BlockColumns(Channels channels, boolean vectors) {
    this.vectors = vectors;
    this.channels = channels;
    this.inputColumnsByGroup =
        channels.numeric().stream()
            .gather(Gatherers.windowFixed(GROUP))
            .map(group -> group.stream().mapToInt(channel -> channel.inputColumn).toArray())
            .toArray(int[][]::new);
    this.bytes = new byte[channels.columnCount() * BLOCK_ROWS + VectorSupport.PADDING];
  }

  void fill(Rows rows, int firstRow, int count) {
    for (int i = 0; i < channels.numeric().size(); i++) {
      if (i % GROUP == 0) {
        rows.readColumns(inputColumnsByGroup[i / GROUP], firstRow, count, values);
      }
      channels.numeric().get(i).fillBlock(rows, firstRow, count, this, values[i % GROUP]);
    }
    for (int i = 0; i < channels.categorical().size(); i++) {
      channels.categorical().get(i).fillBlock(rows, firstRow, count, this);
    }
  }
}
