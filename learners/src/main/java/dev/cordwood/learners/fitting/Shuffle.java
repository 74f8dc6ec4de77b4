package dev.cordwood.learners.fitting;

import java.util.random.RandomGenerator;

/// Puts row numbers in random order.
public final class Shuffle {
  private Shuffle() {}

  /// Moves a random choice of `count` of the first `length` items to the front, in random order.
  public static void toFront(int[] items, int length, int count, RandomGenerator random) {
    for (int i = 0; i < count; i++) {
      int other = random.nextInt(i, length);
      int item = items[other];
      items[other] = items[i];
      items[i] = item;
    }
  }
}
