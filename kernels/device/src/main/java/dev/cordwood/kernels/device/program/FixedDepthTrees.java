package dev.cordwood.kernels.device.program;

import dev.cordwood.kernels.layout.TreeShape;

/// Bushy trees, such as XGBoost's, padded until all leaves are on one level.
///
/// A node is a test of 4 bytes and needs no link: the root is word 1, and the children of word `i`
/// are `2i` and `2i + 1`. Every row takes the same number of steps, so the threads of a warp never
/// part. A leaf that ends early is pushed down by tests that send every row left.
public record FixedDepthTrees() implements TreeKernel {
  /// A tree of up to this many padded leaves is small however much of it is padding.
  private static final int SMALL_LEAVES = 64;

  /// Past this much padding, a tree would crowd others out of the cache.
  private static final int MAX_GROWTH = 4;

  private static final int MAX_DEPTH = 20;

  @Override
  public String name() {
    return "fixed-depth";
  }

  @Override
  public boolean accepts(ShapedTree tree) {
    int depth = tree.shape.height();
    return tree.isNumeric
        && depth <= MAX_DEPTH
        && 1 << depth <= Math.max(SMALL_LEAVES, (long) MAX_GROWTH * tree.shape.leafCount());
  }

  @Override
  public long cost(ShapedTree tree) {
    return 30 + 11L * tree.shape.height();
  }

  @Override
  public Entry compile(ShapedTree tree, RankedCode code) {
    TreeShape shape = tree.shape;
    int depth = shape.height();
    Entry entry = code.reserve(depth, 1 << depth, 1 << depth);
    int[] words = new int[shape.size()];
    words[0] = 1;
    for (int at = 0; at < shape.size(); at++) {
      int word = words[at];
      if (shape.isLeaf(at)) {
        for (; word < 1 << depth; word *= 2) {
          code.setWord(entry.root() + word, RankChannels.ALWAYS_LEFT);
        }
        code.setLeaf(entry.firstLeaf() + word - (1 << depth), tree, at);
      } else {
        code.setTest(entry.root() + word, tree, at);
        words[shape.left(at)] = 2 * word;
        words[shape.right(at)] = 2 * word + 1;
      }
    }
    return entry;
  }
}
