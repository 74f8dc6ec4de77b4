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
final class Grove {
  /// The cache line of most processors.
  static final int WORDS_PER_LINE = 8;

  /// A tree's splits that this share of the rows reach lie together, and so stay in the cache.
  private static final double BUSY_SHARE = 1.0 / 32;

  /// What the operands of a tree's leaves hold.
  enum Leaves {
    /// The bits of the value.
    CONSTANT,
    /// Where the values of all outputs start in [#vectors].
    VECTOR,
    /// Nothing of use, as the value depends on the row.
    LINEAR
  }

  /// A tree whose words are those from `start`, its root, to before `end`.
  record Tree(int index, int start, int end, Leaves leaves, int output, int run) {}

  final Tree[] trees;
  final float[] vectors;
  final Stepper stepper;

  /// For one row in all the trees.
  final Passes.Schedule schedule;

  final long[] roots;

  private final long[] words;
  private final int slotBits;

  /// The packed node at each place.
  private final int[] nodes;

  /// `shapes` are those of the trees from `firstTree` on, and have [#maxWords] nodes at most.
  Grove(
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
    Passes passes = new Passes();
    long vectorLength = 0;
    for (int i = 0, start = 0; i < trees.length; start = trees[i++].end) {
      TreeShape shape = shapes.get(i);
      double[] shares = RankedForest.shares(forest, shape);
      passes.add(shape, shares, 0);
      writeSplits(shape, places(shape, shares, start), splits, reader);
      trees[i] = describe(forest, firstTree + i, shape, start);
      if (trees[i].leaves == Leaves.VECTOR) {
        vectorLength += (long) shape.leafCount() * forest.outputCount();
      }
    }
    vectors = new float[Math.toIntExact(vectorLength)];
    writeLeaves(forest);
    schedule = passes.cheapest();
    roots = Arrays.stream(trees).mapToLong(tree -> words[tree.start]).toArray();
    stepper = new Stepper(words, reader, sets);
  }

  /// The most words that can have a place beside a slot of that many bits.
  static int maxWords(int slotBits) {
    return 1 << Math.min(30, Integer.SIZE - slotBits);
  }

  /// The word of each of some positions in a tree.
  long[] wordsAt(Tree tree, TreeShape shape, int[] positions) {
    int[] places = new int[shape.size()];
    places[0] = tree.start;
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

  /// The place of each position. The children of the busy splits come first. Each subtree below
  /// them follows depth first with the busier side first, so that a path tends to stay in a cache
  /// line.
  private static int[] places(TreeShape shape, double[] shares, int start) {
    int[] places = new int[shape.size()];
    int next = start;
    places[0] = next++;
    int[] pending = new int[shape.size()];
    int pendingCount = 0;
    for (int at = 0; at < shape.size(); at++) {
      if (shape.isLeaf(at) || (at > 0 && places[at] == 0)) {
        continue;
      }
      if (shares[at] >= BUSY_SHARE) {
        places[shape.left(at)] = next++;
        places[shape.right(at)] = next++;
      } else {
        pending[pendingCount++] = at;
      }
    }
    while (pendingCount > 0) {
      int at = pending[--pendingCount];
      if (!shape.isLeaf(at)) {
        int left = shape.left(at);
        int right = shape.right(at);
        places[left] = next++;
        places[right] = next++;
        boolean isLeftBusier = shares[left] >= shares[right];
        pending[pendingCount++] = isLeftBusier ? right : left;
        pending[pendingCount++] = isLeftBusier ? left : right;
      }
    }
    return places;
  }

  private void writeSplits(TreeShape shape, int[] places, KeyedSplits splits, KeyReader reader) {
    for (int at = 0; at < shape.size(); at++) {
      int node = shape.node(at);
      nodes[places[at]] = node;
      if (!shape.isLeaf(at)) {
        words[places[at]] =
            word(places[shape.left(at)], splits.operand(node), splits.slot(node, reader));
      }
    }
  }

  /// Fills the words that [#writeSplits] left 0.
  private void writeLeaves(PackedForest forest) {
    int filled = 0;
    for (Tree tree : trees) {
      for (int place = tree.start; place < tree.end; place++) {
        if (words[place] == 0 && tree.leaves == Leaves.VECTOR) {
          words[place] = word(place, filled, 0);
          for (int output = 0; output < forest.outputCount(); output++) {
            vectors[filled++] = forest.vectorValue(nodes[place], output);
          }
        } else if (words[place] == 0) {
          words[place] = word(place, PackedNode.valueBits(forest.nodes(), nodes[place]), 0);
        }
      }
    }
  }

  private static Tree describe(PackedForest forest, int index, TreeShape shape, int start) {
    int tags = 0;
    for (int at = 0; at < shape.size(); at++) {
      tags |= PackedNode.tag(forest.nodes(), shape.node(at));
    }
    int output = forest.output(index);
    Leaves single = PackedNode.has(tags, PackedNode.LINEAR) ? Leaves.LINEAR : Leaves.CONSTANT;
    return new Tree(
        index,
        start,
        start + shape.size(),
        output == PackedForest.ALL_OUTPUTS ? Leaves.VECTOR : single,
        output,
        forest.arithmetic().runOf(forest.round(index)));
  }
}
