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

/// The [PlainKernel] for many rows and a small tree. The tree is copied to the heap, and each pass
/// takes every row that has not reached a leaf one step down, so that no step waits for another.
/// One instance is one call's scratch memory.
final class PlainPasses {
  private static final int MAX_TREE_NODES = 1024;
  private static final int MIN_ROWS = 8;

  /// Bounds a block's inputs at 4 MiB.
  private static final int MAX_INPUTS = 1 << 19;

  private static final int UNUSUAL = PackedNode.CATEGORICAL | PackedNode.ZERO_IS_MISSING;

  /// Sized by the number of inputs.
  private static final Scratch.Slot<PlainPasses> SLOT =
      new Scratch.Slot<>(Double.BYTES, PlainPasses::new);

  /// Feature by feature.
  private final double[] inputs;

  private final NodeCopy nodes = new NodeCopy(MAX_TREE_NODES);
  private final int[] nodeByRow = new int[BLOCK_ROWS];
  private final int[] movingRows = new int[BLOCK_ROWS];
  private int count;

  private PlainPasses(int inputCount) {
    this.inputs = new double[inputCount];
  }

  /// Whether there are enough rows to repay the copies, and few enough features.
  static boolean suits(PackedForest forest, int count) {
    return count >= MIN_ROWS && (long) forest.count(Section.FEATURE_COLUMNS) * count <= MAX_INPUTS;
  }

  /// Reads the inputs of up to a block of rows.
  static PlainPasses begin(
      PackedForest forest, Rows rows, int firstRow, int count, Scratch scratch) {
    int features = forest.count(Section.FEATURE_COLUMNS);
    PlainPasses passes = scratch.reserve(SLOT, features * count);
    passes.count = count;
    for (int feature = 0; feature < features; feature++) {
      passes.read(forest.arithmetic(), rows, firstRow, forest.inputColumn(feature), feature);
    }
    return passes;
  }

  /// Takes the rows to their leaves, unless the tree is too large or has continuations.
  boolean descend(PackedForest forest, int tree) {
    int root = forest.root(tree);
    int end = forest.end(tree);
    if (end - root > MAX_TREE_NODES) {
      return false;
    }
    nodes.load(forest, root, end);
    int moving = start(root);
    while (moving > 0) {
      moving = pass(forest, root, moving);
    }
    return moving == 0;
  }

  /// The leaf node that a row has reached.
  int leaf(int row) {
    return nodeByRow[row];
  }

  /// Adds each row's leaf, which must be a constant for one output.
  void addLeaves(float[] sums, int start) {
    for (int row = 0; row < count; row++) {
      sums[start + row] += nodes.value(nodeByRow[row]);
    }
  }

  private void read(Arithmetic arithmetic, Rows rows, int firstRow, int column, int feature) {
    for (int row = 0; row < count; row++) {
      inputs[feature * count + row] = arithmetic.input(rows.value(firstRow + row, column));
    }
  }

  private int start(int root) {
    for (int row = 0; row < count; row++) {
      nodeByRow[row] = root;
      movingRows[row] = row;
    }
    return count;
  }

  /// Returns the number of rows that moved, or -1 at a continuation. It reads the nodes with few
  /// calls, since a new JVM counts each of them until this method is optimised.
  private int pass(PackedForest forest, int root, int moving) {
    int moved = 0;
    for (int i = 0; i < moving; i++) {
      int row = movingRows[i];
      int node = nodeByRow[row];
      int tag = nodes.tag(node);
      if ((tag & PackedNode.LEAF) == 0) {
        if ((tag & PackedNode.CONTINUATION) != 0) {
          return -1;
        }
        double input = inputs[PackedNode.feature(tag) * count + row];
        int link = nodes.link(node);
        int left = PackedNode.left(link);
        int right = PackedNode.right(link);
        if ((tag & UNUSUAL) != 0) {
          nodeByRow[row] = root + (PlainWalk.goesLeft(forest, node, input) ? left : right);
        } else if (Double.isNaN(input)) {
          nodeByRow[row] = root + ((tag & PackedNode.MISSING_LEFT) != 0 ? left : right);
        } else {
          nodeByRow[row] = root + (input <= nodes.threshold(node) ? left : right);
        }
        movingRows[moved++] = row;
      }
    }
    return moved;
  }
}
