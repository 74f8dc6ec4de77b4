package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.NodeCopy;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.PlainWalk;
import dev.cordwood.kernels.layout.Section;
import java.util.Arrays;

/// The [PlainKernel] for many rows and a small tree. The tree is unpacked into arrays, and each
/// pass takes every row one step down; a leaf leads to itself. One instance is one call's scratch
/// memory.
///
/// Values are compared as *keys*: longs in the order of the doubles. Each input has two, with NaN
/// lowest and with NaN highest, and a split reads the one that sends a missing value its way. So a
/// step has no branch on the data and makes no call, which suits a JVM that has only just started.
final class PlainPasses {
  private static final int MAX_TREE_NODES = 1024;
  private static final int MIN_ROWS = 8;

  /// Bounds a block's keys at 4 MiB.
  private static final int MAX_INPUTS = 1 << 18;

  /// In place of a start in [#keys], for a split that is not a plain comparison.
  private static final int UNUSUAL = -1;

  /// Sized by the number of inputs.
  private static final Scratch.Slot<PlainPasses> SLOT =
      new Scratch.Slot<>(2 * Long.BYTES, PlainPasses::new);

  /// For each feature, the rows' keys with NaN lowest and then with NaN highest.
  private final long[] keys;

  private final NodeCopy packed = new NodeCopy(MAX_TREE_NODES);

  // By a node's place in its tree.
  private final long[] steps = new long[MAX_TREE_NODES];
  private final long[] thresholds = new long[MAX_TREE_NODES];
  private final int[] depths = new int[MAX_TREE_NODES];
  private final float[] values = new float[MAX_TREE_NODES];

  private final int[] placeByRow = new int[BLOCK_ROWS];
  private int count;
  private int root;

  private PlainPasses(int inputCount) {
    this.keys = new long[2 * inputCount];
  }

  /// Whether there are enough rows to repay the unpacking, and few enough features.
  static boolean suits(PackedForest forest, int count) {
    return count >= MIN_ROWS && (long) forest.count(Section.FEATURE_COLUMNS) * count <= MAX_INPUTS;
  }

  /// Reads the inputs of up to a block of rows.
  static PlainPasses begin(
      PackedForest forest, Rows rows, int firstRow, int count, Scratch scratch) {
    int features = forest.count(Section.FEATURE_COLUMNS);
    PlainPasses passes = scratch.reserve(SLOT, features * count);
    passes.count = count;
    passes.packed.clear();
    for (int feature = 0; feature < features; feature++) {
      passes.read(forest.arithmetic(), rows, firstRow, forest.inputColumn(feature), feature);
    }
    return passes;
  }

  /// Takes the rows to their leaves, unless the tree is too large or has continuations. Trees come
  /// in their order.
  boolean descend(PackedForest forest, int tree) {
    root = forest.root(tree);
    int end = forest.end(tree);
    if (end - root > MAX_TREE_NODES) {
      return false;
    }
    if (end > packed.end()) {
      packed.load(forest, root, forest.count(Section.NODES));
    }
    int height = 0;
    for (int place = 0; place < end - root; place++) {
      if (!unpack(place)) {
        return false;
      }
      height = Math.max(height, depths[place]);
    }
    Arrays.fill(placeByRow, 0);
    for (int level = 0; level < height; level++) {
      pass(forest);
    }
    return true;
  }

  /// The leaf node that a row has reached.
  int leaf(int row) {
    return root + placeByRow[row];
  }

  /// Adds each row's leaf, which must be a constant for one output.
  void addLeaves(float[] sums, int start) {
    for (int row = 0; row < count; row++) {
      sums[start + row] += values[placeByRow[row]];
    }
  }

  private void read(Arithmetic arithmetic, Rows rows, int firstRow, int column, int feature) {
    for (int row = 0, low = 2 * feature * count; row < count; row++) {
      double input = arithmetic.input(rows.value(firstRow + row, column));
      keys[low + row] = Double.isNaN(input) ? Long.MIN_VALUE : keyOf(input);
      keys[low + count + row] = Double.isNaN(input) ? Long.MAX_VALUE : keyOf(input);
    }
  }

  /// False at a continuation. Parents come before their children.
  private boolean unpack(int place) {
    int node = root + place;
    int tag = packed.tag(node);
    if (PackedNode.has(tag, PackedNode.LEAF | PackedNode.CONTINUATION)) {
      steps[place] = step(0, place, place);
      values[place] = packed.value(node);
      return tag != PackedNode.CONTINUATION;
    }
    int left = PackedNode.left(packed.link(node));
    int right = PackedNode.right(packed.link(node));
    int half = PackedNode.has(tag, PackedNode.MISSING_LEFT) ? 0 : 1;
    int start =
        PackedNode.has(tag, PackedNode.CATEGORICAL | PackedNode.ZERO_IS_MISSING)
            ? UNUSUAL
            : (2 * PackedNode.feature(tag) + half) * count;
    thresholds[place] = keyOf(packed.threshold(node));
    steps[place] = step(start, left, right);
    depths[left] = depths[place] + 1;
    depths[right] = depths[place] + 1;
    return true;
  }

  private void pass(PackedForest forest) {
    for (int row = 0; row < count; row++) {
      int place = placeByRow[row];
      long step = steps[place];
      int start = (int) (step >> Integer.SIZE);
      int side;
      if (start == UNUSUAL) {
        side = goesLeft(forest, root + place, row) ? 0 : 1;
      } else {
        long threshold = thresholds[place];
        long key = keys[start + row];
        long difference = threshold - key;
        // The sign of the difference, corrected for overflow: 1 if the key is above.
        side = (int) ((difference ^ ((threshold ^ key) & (difference ^ threshold))) >>> 63);
      }
      placeByRow[row] = (char) (step >>> (side * Character.SIZE));
    }
  }

  private boolean goesLeft(PackedForest forest, int node, int row) {
    long key = keys[2 * PackedNode.feature(packed.tag(node)) * count + row];
    // The lowest key stands for one of the NaNs.
    return PlainWalk.goesLeft(forest, node, Double.longBitsToDouble(flipNegative(key)));
  }

  /// Where a node's keys start, and its children, in one word.
  private static long step(int start, int left, int right) {
    return (long) start << Integer.SIZE | (long) right << Character.SIZE | left;
  }

  /// Both zeros get one key.
  private static long keyOf(double value) {
    return flipNegative(Double.doubleToRawLongBits(value + 0.0));
  }

  /// Turns a double's bits into its key, and back.
  private static long flipNegative(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }
}
