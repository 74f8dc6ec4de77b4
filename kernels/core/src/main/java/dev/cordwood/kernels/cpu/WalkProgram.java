package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.List;

/// Trees laid out for [WalkKernel].
///
/// A place is the index of a word, or [#LEAF] plus a leaf number. A word holds a [ByteTest] in its
/// low half and the place of its left child in its high half; the right child's place is one more.
/// Two sibling leaves need no words. A leaf beside a split gets one that always goes left, to it.
final class WalkProgram {
  static final int LEAF = Integer.MIN_VALUE;

  private static final int ALWAYS_LEFT = ByteTest.of(0, Byte.MAX_VALUE);

  /// Word 0 is what finished descents read: it leads to place 0.
  final long[] words;

  private final List<TreeShape> shapes;
  private final int[][] places;
  private final int[] nextPositions;
  private int used = 1;

  private WalkProgram(List<TreeShape> shapes, Columns columns, boolean byLevel) {
    this.shapes = shapes;
    this.places = shapes.stream().map(shape -> new int[shape.size()]).toArray(int[][]::new);
    this.nextPositions = new int[shapes.size()];
    List<Integer> unfinished = new ArrayList<>();
    for (int tree = 0; tree < shapes.size(); tree++) {
      places[tree][0] = shapes.get(tree).isLeaf(0) ? LEAF : used++;
      if (byLevel) {
        unfinished.add(tree);
      } else {
        placeChildren(tree, Integer.MAX_VALUE);
      }
    }
    for (int depth = 0; !unfinished.isEmpty(); depth++) {
      int level = depth;
      unfinished.forEach(tree -> placeChildren(tree, level));
      unfinished.removeIf(tree -> nextPositions[tree] == shapes.get(tree).size());
    }
    this.words = new long[used];
    words[0] = word(ALWAYS_LEFT, 0);
    for (int tree = 0; tree < shapes.size(); tree++) {
      write(shapes.get(tree), places[tree], columns);
    }
  }

  /// Keeps each tree together, for many rows in one tree.
  static WalkProgram byTree(List<TreeShape> shapes, Columns columns) {
    return new WalkProgram(shapes, columns, false);
  }

  /// Keeps each level of all trees together, for one row in many trees. A pass then reads forwards
  /// through memory, which measured nearly twice as fast.
  static WalkProgram byLevel(List<TreeShape> shapes, Columns columns) {
    return new WalkProgram(shapes, columns, true);
  }

  /// Where a descent from a position of the `index`th tree starts.
  int place(int index, int at) {
    TreeShape shape = shapes.get(index);
    return shape.isLeaf(at) ? LEAF + shape.firstLeaf(at) : places[index][at];
  }

  private void placeChildren(int tree, int toDepth) {
    TreeShape shape = shapes.get(tree);
    int at = nextPositions[tree];
    for (; at < shape.size() && shape.depth(at) <= toDepth; at++) {
      if (!shape.isLeaf(at)) {
        boolean twoLeaves = shape.leavesUnder(at) == 2;
        int left = twoLeaves ? LEAF + shape.firstLeaf(at) : used;
        places[tree][shape.left(at)] = left;
        places[tree][shape.right(at)] = left + 1;
        used += twoLeaves ? 0 : 2;
      }
    }
    nextPositions[tree] = at;
  }

  private void write(TreeShape shape, int[] treePlaces, Columns columns) {
    for (int at = 0; at < shape.size(); at++) {
      if (treePlaces[at] > 0) {
        words[treePlaces[at]] =
            shape.isLeaf(at)
                ? word(ALWAYS_LEFT, LEAF + shape.firstLeaf(at))
                : word(columns.test(shape.node(at)), treePlaces[shape.left(at)]);
      }
    }
  }

  private static long word(int test, int leftPlace) {
    return ((long) leftPlace << Integer.SIZE) | test;
  }
}
