package dev.cordwood.kernels.train.cpu;

import java.util.function.IntConsumer;

/// Deals the rows out to threads, for good: a thread keeps finding its rows in its own cache, and
/// no two write to one cache line. Rows go round in blocks, so that sorted data is shared out
/// evenly too.
record RowShards(int rowCount, int count, ThreadTeam team) {
  /// Works on the rows of one block, from `from` up to `to`.
  @FunctionalInterface
  interface Block {
    void run(int shard, int from, int to);
  }

  private static final int BLOCK_ROWS = 2048;

  /// With fewer rows, a thread spends more on handing in its histograms than it saves.
  private static final int MIN_ROWS = 2 * BLOCK_ROWS;

  static RowShards of(int rowCount, ThreadTeam team) {
    return new RowShards(rowCount, Math.clamp(rowCount / MIN_ROWS, 1, team.size()), team);
  }

  void forEach(IntConsumer shard) {
    team.run(count, shard);
  }

  void forEachBlock(Block work) {
    forEach(shard -> forEachBlock(shard, work));
  }

  /// On the calling thread, in ascending order.
  void forEachBlock(int shard, Block work) {
    for (int from = shard * BLOCK_ROWS; from < rowCount; from += count * BLOCK_ROWS) {
      work.run(shard, from, Math.min(rowCount, from + BLOCK_ROWS));
    }
  }

  int size(int shard) {
    int turn = count * BLOCK_ROWS;
    return rowCount / turn * BLOCK_ROWS
        + Math.clamp(rowCount % turn - (long) shard * BLOCK_ROWS, 0, BLOCK_ROWS);
  }

  /// Lists a shard's rows in ascending order.
  void list(int shard, int[] rows) {
    forEachBlock(
        shard,
        (unused, from, to) -> {
          int start = from / (count * BLOCK_ROWS) * BLOCK_ROWS;
          for (int i = 0; i < to - from; i++) {
            rows[start + i] = from + i;
          }
        });
  }
}
