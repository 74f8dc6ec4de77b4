package dev.cordwood.learners.fedart;

import java.util.Arrays;

/// Finds the codes whose boxes may be near an input, 64 codes at a time. A code is near if none of
/// its weights is more than some reach above the input's; a few others are found with these.
///
/// Each weight is cut into levels, and each level has a bit for every code whose weight is at or
/// below it. Weights only fall, so bits are only ever set. It takes as much memory as the weights.
final class CodeIndex {
  private static final int LEVELS = 64;

  private final Codes codes;
  private final Codes inputs;

  /// For each 64 codes, a word for each weight and level.
  private long[][] groups = new long[0][];

  // A word for each group.
  private long[] changedThisEpoch = new long[0];
  private long[] changedLastEpoch = new long[0];

  /// Where in a group the levels of the current query are.
  private final int[] reached;

  CodeIndex(Codes codes, Codes inputs) {
    this.codes = codes;
    this.inputs = inputs;
    this.reached = new int[codes.width];
    for (int code = 0; code < codes.count(); code++) {
      update(code);
    }
  }

  /// Takes in a code that was stretched or has just been added.
  void update(int code) {
    int index = code / Long.SIZE;
    if (index == groups.length) {
      groups = Arrays.copyOf(groups, index + 1);
      groups[index] = new long[codes.width * LEVELS];
      changedThisEpoch = Arrays.copyOf(changedThisEpoch, index + 1);
      changedLastEpoch = Arrays.copyOf(changedLastEpoch, index + 1);
    }
    long[] group = groups[index];
    long bit = 1L << (code % Long.SIZE);
    for (int i = 0; i < codes.width; i++) {
      int end = (i + 1) * LEVELS;
      for (int at = place(i, codes.weight(code, i)); at < end && (group[at] & bit) == 0; at++) {
        group[at] |= bit;
      }
    }
    changedThisEpoch[index] |= bit;
  }

  void startEpoch() {
    changedLastEpoch = changedThisEpoch;
    changedThisEpoch = new long[groups.length];
  }

  /// Lists the near codes, oldest first, and returns their number.
  int findNear(int input, double reach, int[] found) {
    aimAt(input, reach);
    int count = 0;
    for (int index = 0; index < groups.length; index++) {
      for (long near = nearIn(groups[index]); near != 0; near &= near - 1) {
        found[count++] = index * Long.SIZE + Long.numberOfTrailingZeros(near);
      }
    }
    return count;
  }

  /// Whether a near code was updated in this epoch or the last.
  boolean hasChangedNear(int input, double reach) {
    aimAt(input, reach);
    for (int index = 0; index < groups.length; index++) {
      long changed = changedThisEpoch[index] | changedLastEpoch[index];
      if (changed != 0 && (changed & nearIn(groups[index])) != 0) {
        return true;
      }
    }
    return false;
  }

  private void aimAt(int input, double reach) {
    for (int i = 0; i < reached.length; i++) {
      reached[i] = place(i, inputs.weight(input, i) + reach);
    }
  }

  private long nearIn(long[] group) {
    long near = -1;
    for (int at : reached) {
      near &= group[at];
    }
    return near;
  }

  private static int place(int index, double weight) {
    return index * LEVELS + Math.min((int) (weight * LEVELS), LEVELS - 1);
  }
}
