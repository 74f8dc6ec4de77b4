package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/// A copy of binned rows by column. A split reads one byte of each row, and finds it here in a
/// fraction of the cache lines.
final class BinColumns {
  private final BinLayout layout;
  private final byte[][] columns;

  BinColumns(BinMatrix bins, RowShards shards) {
    layout = bins.layout();
    columns = new byte[layout.rowBytes()][bins.rowCount()];
    shards.forEachBlock((shard, from, to) -> transpose(bins.bytes(), from, to));
  }

  /// Each row's byte that holds the feature.
  byte[] bytesOf(int feature) {
    return columns[layout.byteOf(feature)];
  }

  private void transpose(MemorySegment bytes, int from, int to) {
    long width = columns.length;
    byte[] rows = bytes.asSlice(from * width, (to - from) * width).toArray(ValueLayout.JAVA_BYTE);
    for (int column = 0; column < columns.length; column++) {
      byte[] into = columns[column];
      for (int row = 0; row < to - from; row++) {
        into[from + row] = rows[row * columns.length + column];
      }
    }
  }
}
