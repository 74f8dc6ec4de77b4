package dev.cordwood.bench;

import dev.cordwood.peers.SyntheticRows;
import java.util.Arrays;
import java.util.function.Consumer;

/// Rows that are cut into batches of one size beforehand, and handed out in a cycle.
final class Batches {
  /// Enough that the clock's own cost does not show.
  private static final int TURN_ROWS = 1024;

  final int size;

  private final float[][] batches;
  private int next;

  Batches(SyntheticRows rows, int size) {
    int values = size * rows.width;
    this.size = size;
    this.batches = new float[rows.labels.length / size][];
    Arrays.setAll(batches, i -> Arrays.copyOfRange(rows.values, i * values, (i + 1) * values));
  }

  float[] next() {
    next = next + 1 == batches.length ? 0 : next + 1;
    return batches[next];
  }

  /// Scores batches for one turn of a [Duel], and returns the number of rows.
  int turn(Consumer<float[]> score) {
    int rows = 0;
    for (; rows < TURN_ROWS; rows += size) {
      score.accept(next());
    }
    return rows;
  }
}
