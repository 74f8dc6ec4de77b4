package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinTree;
import java.util.Arrays;

/// One thread's rows in each node of a tree, as a range of one array. Splitting keeps their order,
/// or reverses it.
final class RowsByNode {
  private final int[] order;
  private final int[] scratch;
  private int[] starts = new int[64];
  private int[] ends = new int[64];

  RowsByNode(int[] order, int[] scratch) {
    this.order = order;
    this.scratch = scratch;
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

  void split(int node, RowTest test, int left) {
    int start = starts[node];
    int end = ends[node];
    int middle = test.partition(order, scratch, start, end);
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

  private void setRange(int node, int start, int end) {
    if (node >= starts.length) {
      starts = Arrays.copyOf(starts, 2 * node);
      ends = Arrays.copyOf(ends, 2 * node);
    }
    starts[node] = start;
    ends[node] = end;
  }
}
