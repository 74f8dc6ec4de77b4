package dev.cordwood.kernels.cpu.rank;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.Groups;
import dev.cordwood.kernels.cpu.VectorSupport;

/// Turns a block of rows into byte columns.
public final class BlockRanker {
  /// Columns are read this many at a time, which is one cache line of a row of floats.
  private static final int GROUP = 16;

  /// A block's columns, and the arrays that channels fill them through.
  static final class Buffers {
    final byte[] columns;
    final int[] ranks = new int[BLOCK_ROWS];
    final byte[] sides = new byte[BLOCK_ROWS];
    private final float[][] values = new float[GROUP][BLOCK_ROWS];

    private Buffers(int columnCount) {
      columns = new byte[columnCount * BLOCK_ROWS + VectorSupport.PADDING];
    }
  }

  private static final Scratch.Slot<Buffers> BUFFERS = new Scratch.Slot<>(BLOCK_ROWS, Buffers::new);

  private final Channels channels;
  private final boolean vectors;
  private final int[][] inputColumnsByGroup;

  public BlockRanker(Channels channels, boolean vectors) {
    this.channels = channels;
    this.vectors = vectors;
    this.inputColumnsByGroup =
        Groups.of(channels.numeric(), GROUP)
            .map(group -> group.stream().mapToInt(channel -> channel.inputColumn).toArray())
            .toArray(int[][]::new);
  }

  /// Row `r` of column `c` is at `c * BLOCK_ROWS + r` of the result. Rows past `count` hold any
  /// bytes.
  public byte[] rank(Rows rows, int firstRow, int count, Scratch scratch) {
    Buffers block = scratch.reserve(BUFFERS, channels.columnCount());
    for (int i = 0; i < channels.numeric().size(); i++) {
      if (i % GROUP == 0) {
        rows.readColumns(inputColumnsByGroup[i / GROUP], firstRow, count, block.values);
      }
      channels
          .numeric()
          .get(i)
          .fillBlock(rows, firstRow, count, block.values[i % GROUP], block, vectors);
    }
    for (int i = 0; i < channels.categorical().size(); i++) {
      channels.categorical().get(i).fillBlock(rows, firstRow, count, block, vectors);
    }
    return block.columns;
  }
}
