package dev.cordwood.kernels.cpu.program;

import dev.cordwood.kernels.layout.TreeShape;

/// A row's turns down a tree as the bits of a number, the first turn highest and a right turn 1. It
/// goes on to the left below a leaf, so every path has as many bits as the tree has levels. In a
/// tree of three levels, the leaf that is reached by right and then right is `0b110`.
public final class LeafPath {
  /// A path is a byte.
  public static final int MAX_HEIGHT = Byte.SIZE;

  private LeafPath() {}

  /// The position that the lowest `turns` bits of a path lead to, or the leaf on the way.
  public static int follow(TreeShape shape, int path, int turns) {
    int at = 0;
    for (int bit = turns - 1; bit >= 0 && !shape.isLeaf(at); bit--) {
      at = shape.left(at) + ((path >> bit) & 1);
    }
    return at;
  }
}
