package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.List;

/// Consecutive trees in one array of words, which a lone row descends together.
///
/// From the top, a word holds a *place* in that array, a 32-bit operand, and a slot. A split has
/// the place of its left child, which its right child follows, and its [KeyedSplits] fields. A leaf
/// has its own place, slot 0, and for an operand what its [Leaves] kind says.
final class NodeArray {
  /// The cache line of most processors.
  static final int WORDS_PER_LINE = 8;

  /// What the operands of a tree's leaves hold.
  enum Leaves {
    /// The bits of the value.
    CONSTANT,
    /// Where the values of all outputs start in [#vectors].
    VECTOR,
    /// Nothing of use, as the value depends on the row.
    LINEAR
  }

  /// `root` is a place. The words below the tree's top are those from `start` to before `end`.
  record Tree(int index, int root, int start, int end, Leaves leaves, int output, int run) {}

  final Tree[] trees;
  final float[] vectors;
  final Stepper stepper;

  /// For one row in all the trees.
  final Passes.Count passes;

  final long[] roots;

  private final long[] words;
  private final int slotBits;

  /// The packed node at each place.
  private final int[] nodes;

  /// `shapes` are those of the trees from `firstTree` on, and have [#maxWords] nodes at most.
  NodeArray(
      PackedForest forest,
      int firstTree,
      List<TreeShape> shapes,
      KeyedSplits splits,
      KeyReader reader,
      long[] sets) {
    slotBits = reader.slotBits;
    trees = new Tree[shapes.size()];
    nodes = new int[shapes.stream().mapToInt(TreeShape::size).sum()];
    words = new long[nodes.length];
    int[][] placesByTree = new int[trees.length][];
    NodeLayout layout = new NodeLayout(shapes);
    Passes expected = new Passes();
    long vectorLength = 0;
    for (int i = 0; i < trees.length; i++) {
      TreeShape shape = shapes.get(i);
      double[] shares = RankedForest.shares(forest, shape);
      expected.add(shape, shares, 0);
      int start = layout.size();
      placesByTree[i] = layout.placeBody(i, shares);
      trees[i] = describe(forest, firstTree + i, shape, i, start, layout.size());
      if (trees[i].leaves == Leaves.VECTOR) {
        vectorLength += (long) shape.leafCount() * forest.outputCount();
      }
    }
    vectors = new float[Math.toIntExact(vectorLength)];
    for (int i = 0, filled = 0; i < trees.length; i++) {
      filled = write(forest, trees[i], shapes.get(i), placesByTree[i], splits, reader, filled);
    }
    passes = expected.cheapest();
    roots = Arrays.copyOf(words, trees.length);
    stepper = new Stepper(words, reader, sets);
  }

  /// The most words that can have a place beside a slot of that many bits.
  static int maxWords(int slotBits) {
    return 1 << Math.min(30, Integer.SIZE - slotBits);
  }

  /// The word of each of some positions in a tree.
  long[] wordsAt(Tree tree, TreeShape shape, int[] positions) {
    int[] places = new int[shape.size()];
    places[0] = tree.root;
    for (int at = 0; at < shape.size(); at++) {
      if (!shape.isLeaf(at)) {
        places[shape.left(at)] = place(words[places[at]]);
        places[shape.right(at)] = places[shape.left(at)] + 1;
      }
    }
    return Arrays.stream(positions).mapToLong(at -> words[places[at]]).toArray();
  }

  /// Reads a word of each cache line of a tree. Java has no prefetch instruction.
  long prefetch(Tree tree) {
    long sum = 0;
    for (int place = tree.start; place < tree.end; place += WORDS_PER_LINE) {
      sum += words[place];
    }
    return sum;
  }

  int operand(long word) {
    return (int) (word >>> slotBits);
  }

  /// The value of a [Leaves#CONSTANT] leaf.
  float value(long leaf) {
    return Float.intBitsToFloat(operand(leaf));
  }

  /// The packed node of a leaf.
  int node(long leaf) {
    return nodes[place(leaf)];
  }

  private int place(long word) {
    return (int) (word >>> slotBits >>> Integer.SIZE);
  }

  private long word(int place, int operand, int slot) {
    return ((((long) place << Integer.SIZE) | Integer.toUnsignedLong(operand)) << slotBits) | slot;
  }

  /// Returns how much of [#vectors] is filled afterwards.
  private int write(
      PackedForest forest,
      Tree tree,
      TreeShape shape,
      int[] places,
      KeyedSplits splits,
      KeyReader reader,
      int filled) {
    int width = tree.leaves == Leaves.VECTOR ? forest.outputCount() : 0;
    for (int at = 0; at < shape.size(); at++) {
      int node = shape.node(at);
      int place = places[at];
      nodes[place] = node;
      if (!shape.isLeaf(at)) {
        words[place] =
            word(places[shape.left(at)], splits.operand(node), splits.slot(node, reader));
      } else if (tree.leaves == Leaves.VECTOR) {
        int start = filled + shape.firstLeaf(at) * width;
        words[place] = word(place, start, 0);
        for (int output = 0; output < width; output++) {
          vectors[start + output] = forest.vectorValue(node, output);
        }
      } else {
        words[place] = word(place, PackedNode.valueBits(forest.nodes(), node), 0);
      }
    }
    return filled + shape.leafCount() * width;
  }

  private static Tree describe(
      PackedForest forest, int index, TreeShape shape, int root, int start, int end) {
    int tags = 0;
    for (int at = 0; at < shape.size(); at++) {
      tags |= PackedNode.tag(forest.nodes(), shape.node(at));
    }
    int output = forest.output(index);
    Leaves single = PackedNode.has(tags, PackedNode.LINEAR) ? Leaves.LINEAR : Leaves.CONSTANT;
    return new Tree(
        index,
        root,
        start,
        end,
        output == PackedForest.ALL_OUTPUTS ? Leaves.VECTOR : single,
        output,
        forest.arithmetic().runOf(forest.round(index)));
  }
}
