package dev.cordwood.kernels.cpu.rank;

import dev.cordwood.kernels.cpu.VectorSupport;

/// A search tree with one vector of cuts in each node. A compare and a bit count give one digit of
/// the rank, so 16 lanes rank among 288 cuts in two steps and among 4,912 in three.
final class SearchTree {
  static final int NODE_CUTS = VectorSupport.BYTES / Float.BYTES;
  static final int FAN_OUT = NODE_CUTS + 1;

  private SearchTree() {}

  /// The nodes of each level from the root down, padded with infinity. `cuts` ascend and may
  /// repeat.
  static float[][] levels(float[] cuts) {
    int depth = 1;
    long stride = 1;
    while (stride * FAN_OUT <= cuts.length) {
      stride *= FAN_OUT;
      depth++;
    }
    float[][] levels = new float[depth][];
    for (int level = 0; level < depth; level++, stride /= FAN_OUT) {
      float[] keys = new float[(int) (cuts.length / (stride * FAN_OUT) + 1) * NODE_CUTS];
      for (int i = 0; i < keys.length; i++) {
        long cut = (i / NODE_CUTS * FAN_OUT + i % NODE_CUTS + 1) * stride - 1;
        keys[i] = cut < cuts.length ? cuts[(int) cut] : Float.POSITIVE_INFINITY;
      }
      levels[level] = keys;
    }
    return levels;
  }

  /// Appends one level's digit to a rank. The level's nodes are in `keys` from `start` on.
  static int descend(float[] keys, int start, int rank, float value) {
    return rank * FAN_OUT + VectorColumns.countBelow(keys, start + rank * NODE_CUTS, value);
  }
}
