package dev.cordwood.kernels.layout;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/// One tree of a validated forest with its continuations followed, for code that studies trees
/// rather than scores them.
///
/// Positions are breadth-first: the root is 0, parents come before children, and a right child
/// follows its sibling. Leaves are numbered from left to right.
public final class TreeShape {
  private final int[] nodes;
  private final int[] lefts;
  private final int[] leafCounts;
  private final int[] firstLeaves;
  private final int[] depths;
  private final int size;

  public TreeShape(PackedForest forest, int tree) {
    MemorySegment packed = forest.nodes();
    int root = forest.root(tree);
    int capacity = forest.end(tree) - root;
    nodes = new int[capacity];
    lefts = new int[capacity];
    depths = new int[capacity];
    int[] blocks = new int[capacity];
    nodes[0] = root;
    blocks[0] = root;
    int filled = 1;
    for (int at = 0; at < filled; at++) {
      while (PackedNode.has(PackedNode.tag(packed, nodes[at]), PackedNode.CONTINUATION)) {
        nodes[at] = root + PackedNode.link(packed, nodes[at]);
        blocks[at] = nodes[at];
      }
      if (!PackedNode.has(PackedNode.tag(packed, nodes[at]), PackedNode.LEAF)) {
        int link = PackedNode.link(packed, nodes[at]);
        lefts[at] = filled;
        nodes[filled] = blocks[at] + PackedNode.left(link);
        nodes[filled + 1] = blocks[at] + PackedNode.right(link);
        Arrays.fill(blocks, filled, filled + 2, blocks[at]);
        Arrays.fill(depths, filled, filled + 2, depths[at] + 1);
        filled += 2;
      }
    }
    size = filled;
    leafCounts = new int[size];
    firstLeaves = new int[size];
    numberLeaves();
  }

  private void numberLeaves() {
    for (int at = size - 1; at >= 0; at--) {
      leafCounts[at] = isLeaf(at) ? 1 : leafCounts[left(at)] + leafCounts[right(at)];
    }
    for (int at = 0; at < size; at++) {
      if (!isLeaf(at)) {
        firstLeaves[left(at)] = firstLeaves[at];
        firstLeaves[right(at)] = firstLeaves[at] + leafCounts[left(at)];
      }
    }
  }

  public int size() {
    return size;
  }

  public int leafCount() {
    return leafCounts[0];
  }

  public int splitCount() {
    return leafCount() - 1;
  }

  /// The number of splits on the longest path.
  public int height() {
    return depths[size - 1];
  }

  /// The index of the packed node at a position.
  public int node(int at) {
    return nodes[at];
  }

  public boolean isLeaf(int at) {
    return lefts[at] == 0;
  }

  public int left(int at) {
    return lefts[at];
  }

  public int right(int at) {
    return lefts[at] + 1;
  }

  /// The number of splits above a position.
  public int depth(int at) {
    return depths[at];
  }

  /// The number of leaves at or below a position.
  public int leavesUnder(int at) {
    return leafCounts[at];
  }

  /// The number of the leftmost leaf at or below a position.
  public int firstLeaf(int at) {
    return firstLeaves[at];
  }
}
