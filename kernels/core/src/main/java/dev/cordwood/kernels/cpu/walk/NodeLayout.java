package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;

/// Gives each node of a [NodeArray] its place. Siblings are always neighbours.
///
/// The trees' tops come first, level by level across all trees, starting with the roots. A lone
/// row's pass over one of those levels then reads forwards through a few pages. Each tree's *body*
/// follows in one piece, which a block can prefetch. It is in depth-first order with the busier
/// side first, so that a path tends to stay in one cache line.
final class NodeLayout {
  /// The depth of the lowest nodes of a top.
  private static final int TOP_DEPTH = 7;

  private final List<TreeShape> shapes;
  private final int[][] places;

  /// For each tree, the first position whose children have no places yet.
  private final int[] frontiers;

  private int size;

  NodeLayout(List<TreeShape> shapes) {
    this.shapes = shapes;
    this.places = shapes.stream().map(shape -> new int[shape.size()]).toArray(int[][]::new);
    this.frontiers = new int[places.length];
    for (int[] own : places) {
      own[0] = size++;
    }
    for (int depth = 0; depth < TOP_DEPTH; depth++) {
      for (int tree = 0; tree < places.length; tree++) {
        TreeShape shape = shapes.get(tree);
        int at = frontiers[tree];
        for (; at < shape.size() && shape.depth(at) == depth; at++) {
          placeChildren(shape, at, places[tree]);
        }
        frontiers[tree] = at;
      }
    }
  }

  /// How many places have been given.
  int size() {
    return size;
  }

  /// Places the rest of a tree, and returns the place of each of its positions.
  int[] placeBody(int tree, double[] shares) {
    TreeShape shape = shapes.get(tree);
    int[] pending = new int[shape.height() + 1];
    for (int top = frontiers[tree]; top < shape.size() && shape.depth(top) == TOP_DEPTH; top++) {
      pending[0] = top;
      for (int count = 1; count > 0; ) {
        int at = pending[--count];
        placeChildren(shape, at, places[tree]);
        if (!shape.isLeaf(at)) {
          boolean isLeftBusier = shares[shape.left(at)] >= shares[shape.right(at)];
          pending[count++] = isLeftBusier ? shape.right(at) : shape.left(at);
          pending[count++] = isLeftBusier ? shape.left(at) : shape.right(at);
        }
      }
    }
    return places[tree];
  }

  private void placeChildren(TreeShape shape, int at, int[] own) {
    if (!shape.isLeaf(at)) {
      own[shape.left(at)] = size++;
      own[shape.right(at)] = size++;
    }
  }
}
