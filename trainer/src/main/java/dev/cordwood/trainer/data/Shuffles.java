package dev.cordwood.trainer.data;

import dev.cordwood.kernels.train.Draws;

/// Random orders that depend on nothing but a key.
public final class Shuffles {
  private Shuffles() {}

  /// The numbers below `count`, by the inside-out Fisher-Yates shuffle.
  public static int[] of(int count, long key) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      int other = (int) (Draws.unit(key, i) * (i + 1));
      order[i] = order[other];
      order[other] = i;
    }
    return order;
  }
}
