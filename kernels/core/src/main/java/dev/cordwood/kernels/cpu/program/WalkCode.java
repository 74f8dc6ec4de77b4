package dev.cordwood.kernels.cpu.program;

import dev.cordwood.kernels.cpu.rank.ByteSplit;
import dev.cordwood.kernels.cpu.rank.RankColumns;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/// Trees laid out for a [Walker], which keeps only the words.
///
/// A place is the index of a word. A word holds a [ByteSplit] in its low half and the place of its
/// left child in its high half; the right child's place is one more. The first words stand for leaf
/// numbers, in all trees alike, and lead back to themselves, so a finished descent needs no special
/// case. Two sibling leaves need no other words. A leaf beside a split gets one that leads to it.
public final class WalkCode {
  final long[] words;

  /// How many of the words stand for leaves.
  final int leafPlaces;

  private final List<TreeShape> shapes;
  private final int[][] places;
  private final int[] nextPositions;
  private int used;

  private WalkCode(List<TreeShape> shapes, RankColumns columns, boolean byLevel) {
    this.shapes = shapes;
    this.places = shapes.stream().map(shape -> new int[shape.size()]).toArray(int[][]::new);
    this.nextPositions = new int[shapes.size()];
    this.leafPlaces = shapes.stream().mapToInt(TreeShape::leafCount).max().orElse(0);
    used = leafPlaces;
    List<Integer> unfinished = new ArrayList<>();
    for (int tree = 0; tree < shapes.size(); tree++) {
      places[tree][0] = shapes.get(tree).isLeaf(0) ? 0 : used++;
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
    for (int leaf = 0; leaf < leafPlaces; leaf++) {
      words[leaf] = word(ByteSplit.ALWAYS_LEFT, leaf);
    }
    for (int tree = 0; tree < shapes.size(); tree++) {
      write(
          shapes.get(tree),
          places[tree],
          node ->
              byLevel
                  ? ByteSplit.forBiasedRow(columns.test(node), columns.count())
                  : columns.test(node));
    }
  }

  /// Keeps each tree together, for many rows in one tree.
  public static WalkCode byTree(List<TreeShape> shapes, RankColumns columns) {
    return new WalkCode(shapes, columns, false);
  }

  /// Keeps each level of all trees together, for one row in many trees. A pass then reads forwards
  /// through memory, which measured nearly twice as fast.
  public static WalkCode byLevel(List<TreeShape> shapes, RankColumns columns) {
    return new WalkCode(shapes, columns, true);
  }

  static int leftPlace(long word) {
    return (int) (word >>> Integer.SIZE);
  }

  /// Where a descent from a position of the `index`th tree starts.
  public int place(int index, int at) {
    TreeShape shape = shapes.get(index);
    return shape.isLeaf(at) ? shape.firstLeaf(at) : places[index][at];
  }

  private void placeChildren(int tree, int toDepth) {
    TreeShape shape = shapes.get(tree);
    int at = nextPositions[tree];
    for (; at < shape.size() && shape.depth(at) <= toDepth; at++) {
      if (!shape.isLeaf(at)) {
        boolean twoLeaves = shape.leavesUnder(at) == 2;
        int left = twoLeaves ? shape.firstLeaf(at) : used;
        places[tree][shape.left(at)] = left;
        places[tree][shape.right(at)] = left + 1;
        used += twoLeaves ? 0 : 2;
      }
    }
    nextPositions[tree] = at;
  }

  private void write(TreeShape shape, int[] treePlaces, IntUnaryOperator tests) {
    for (int at = 0; at < shape.size(); at++) {
      if (treePlaces[at] >= leafPlaces) {
        words[treePlaces[at]] =
            shape.isLeaf(at)
                ? word(ByteSplit.ALWAYS_LEFT, shape.firstLeaf(at))
                : word(tests.applyAsInt(shape.node(at)), treePlaces[shape.left(at)]);
      }
    }
  }

  private static long word(int test, int leftPlace) {
    return ((long) leftPlace << Integer.SIZE) | test;
  }
}
