package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.FeatureCuts;
import java.util.Arrays;

/// One thread's rows in each node of a tree, as a range of one array. Splitting keeps their order.
final class RowsByNode {
  private final BinColumns columns;
  private final int[] order;
  private final int[] scratch;
  private int[] starts = new int[64];
  private int[] ends = new int[64];

  RowsByNode(BinColumns columns, int[] order, int[] scratch) {
    this.columns = columns;
    this.order = order;
    this.scratch = scratch;
  }

  /// 1 for each value of the feature's byte that goes left, else 0.
  static byte[] table(BinLayout layout, BinTest test) {
    byte[] goesLeft = new byte[FeatureCuts.MAX_BINS];
    for (int packed = 0; packed < goesLeft.length; packed++) {
      goesLeft[packed] = (byte) (test.leftBins().get(layout.binIn(packed, test.feature())) ? 1 : 0);
    }
    return goesLeft;
  }

  /// Makes this part of the array the root.
  void reset(int start, int end) {
    setRange(0, start, end);
  }

  int[] order() {
    return order;
  }

  int start(int node) {
    return starts[node];
  }

  int end(int node) {
    return ends[node];
  }

  void split(int node, int feature, byte[] goesLeft, int left) {
    int start = starts[node];
    int end = ends[node];
    int middle = partition(order, scratch, start, end, columns.bytesOf(feature), goesLeft);
    setRange(left, start, middle);
    setRange(left + 1, middle, end);
  }

  /// `margins` are row-major.
  void addLeaves(BinTree tree, float[] margins, int outputs) {
    for (int node = 0; node < tree.nodeCount(); node++) {
      if (tree.isLeaf(node)) {
        add(starts[node], ends[node], tree.values()[node], margins, outputs, tree.output());
      }
    }
  }

  private void add(int from, int to, float value, float[] margins, int outputs, int output) {
    for (int i = from; i < to; i++) {
      margins[order[i] * outputs + output] += value;
    }
  }

  /// Moves the left rows to the front, and returns where the others start.
  static int partition(
      int[] order, int[] scratch, int from, int to, byte[] column, byte[] goesLeft) {
    int middle = from;
    for (int i = from; i < to; i++) {
      // Each row is written to both sides, as a branch would be mispredicted half of the time.
      int row = order[i];
      order[middle] = row;
      scratch[i - middle] = row;
      middle += goesLeft[column[row] & 0xFF];
    }
    System.arraycopy(scratch, 0, order, middle, to - middle);
    return middle;
  }

  private void setRange(int node, int start, int end) {
    if (node >= starts.length) {
      starts = Arrays.copyOf(starts, 2 * node);
      ends = Arrays.copyOf(ends, 2 * node);
    }
    starts[node] = start;
    ends[node] = end;
  }
}
