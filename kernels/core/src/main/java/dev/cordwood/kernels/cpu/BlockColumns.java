package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Rows;

/// One thread's block of rows as byte columns, and the scratch arrays that channels fill them
/// through.
final class BlockColumns {
  /// Row `r` of column `c` is at `c * BLOCK_ROWS + r`.
  final byte[] bytes;

  final float[] values = new float[BLOCK_ROWS];
  final int[] ranks = new int[BLOCK_ROWS];
  final byte[] sides = new byte[BLOCK_ROWS];

  private final Channels channels;

  BlockColumns(Channels channels) {
    this.channels = channels;
    this.bytes = new byte[channels.columnCount() * BLOCK_ROWS + VectorSupport.PADDING];
  }

  void fill(Rows rows, int firstRow, int count) {
    for (int i = 0; i < channels.numeric().size(); i++) {
      channels.numeric().get(i).fillBlock(rows, firstRow, count, this);
    }
    for (int i = 0; i < channels.categorical().size(); i++) {
      channels.categorical().get(i).fillBlock(rows, firstRow, count, this);
    }
  }
}
