package dev.cordwood.kernels.layout;

import static dev.cordwood.kernels.layout.LittleEndian.I32;

import java.lang.foreign.MemorySegment;

/// The 12 bytes of a node, as three little-endian words. No other class knows them.
///
/// | Word | Split | Leaf | Continuation |
/// |---|---|---|---|
/// | value | f32 threshold, or the number of a category set | f32 value | 0 |
/// | link | left child (low u16), right child (high u16) | number of its vector or linear model | start of the next block |
/// | tag | feature and flags | [#LEAF] and flags | [#CONTINUATION] |
///
/// Children count from the start of their block, and a block from the root of its tree. The feature
/// has its low 15 bits in bits 0-14 of the tag and 8 more in bits 24-31.
public final class PackedNode {
  public static final int BYTES = 12;

  static final int WORDS = BYTES / Integer.BYTES;
  static final int VALUE_WORD = 0;
  static final int LINK_WORD = 1;
  static final int TAG_WORD = 2;

  /// The most nodes in one block of a tree.
  public static final int BLOCK_NODES = 65_535;

  /// The most features that the trees of one forest can use.
  public static final int MAX_FEATURES = 1 << 23;

  public static final int LEAF = 1 << 15;
  public static final int MISSING_LEFT = 1 << 16;

  /// Magnitudes up to and including [#ZERO_BAND] count as missing.
  public static final int ZERO_IS_MISSING = 1 << 17;

  /// Members of the node's set go left.
  public static final int CATEGORICAL = 1 << 18;

  /// The tree goes on at the first node of another block.
  public static final int CONTINUATION = 1 << 19;

  /// The leaf has a linear model; its own value serves when an input of that model is missing.
  public static final int LINEAR = 1 << 20;

  public static final float ZERO_BAND = 1e-35f;

  private static final int LOW_FEATURE_BITS = 15;
  private static final int LOW_FEATURE_MASK = (1 << LOW_FEATURE_BITS) - 1;
  private static final int HIGH_FEATURE_SHIFT = 24;

  private PackedNode() {}

  public static int valueBits(MemorySegment nodes, int node) {
    return nodes.get(I32, (long) node * BYTES);
  }

  public static float value(MemorySegment nodes, int node) {
    return Float.intBitsToFloat(valueBits(nodes, node));
  }

  public static int link(MemorySegment nodes, int node) {
    return nodes.get(I32, (long) node * BYTES + 4);
  }

  public static int tag(MemorySegment nodes, int node) {
    return nodes.get(I32, (long) node * BYTES + 8);
  }

  /// The words of a node, in their order.
  public static int[] words(int valueBits, int link, int tag) {
    return new int[] {valueBits, link, tag};
  }

  public static int children(int left, int right) {
    return left | (right << 16);
  }

  public static int left(int link) {
    return link & 0xFFFF;
  }

  public static int right(int link) {
    return link >>> 16;
  }

  public static int splitTag(int feature, int flags) {
    return (feature & LOW_FEATURE_MASK)
        | ((feature >>> LOW_FEATURE_BITS) << HIGH_FEATURE_SHIFT)
        | flags;
  }

  public static int feature(int tag) {
    return (tag & LOW_FEATURE_MASK) | ((tag >>> HIGH_FEATURE_SHIFT) << LOW_FEATURE_BITS);
  }

  public static boolean has(int tag, int flag) {
    return (tag & flag) != 0;
  }

  /// Whether the tag is one that a leaf, a continuation or a split may carry.
  public static boolean isWellFormed(int tag) {
    int test = tag & ~splitTag(MAX_FEATURES - 1, MISSING_LEFT);
    return (tag & ~LINEAR) == LEAF
        || tag == CONTINUATION
        || test == 0
        || test == ZERO_IS_MISSING
        || test == CATEGORICAL;
  }

  /// The largest float32 that is not above `threshold`. A float32 input takes the same side of
  /// both.
  public static float narrow(double threshold) {
    float nearest = (float) threshold;
    return nearest > threshold ? Math.nextDown(nearest) : nearest;
  }

  /// The largest float64 that rounds to `threshold` or less. Comparing a float64 with it gives the
  /// side that the value's float32 would take.
  public static double widen(float threshold) {
    if (!(threshold < Float.POSITIVE_INFINITY)) {
      return threshold;
    }
    // Rounding treats infinity as the next power of two.
    double low = Math.max(threshold, -0x1p128);
    double middle = (low + Math.min(Math.nextUp(threshold), 0x1p128)) / 2;
    return (float) middle == threshold ? middle : Math.nextDown(middle);
  }
}
