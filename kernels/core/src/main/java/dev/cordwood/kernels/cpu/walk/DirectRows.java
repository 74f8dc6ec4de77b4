package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PlainWalk;
import java.util.Collections;
import java.util.List;

/// Runs the [DirectKernel] on one row at a time, with all the trees of a [NodeArray] in flight. It
/// sums by the rules of `Arithmetic`.
final class DirectRows implements Program {
  private static final Scratch.Slot<float[]> RUNNING =
      new Scratch.Slot<>(Float.BYTES, float[]::new);

  private final PackedForest forest;
  private final int treeCount;
  private final KeyReader reader;
  private final NodeArray[] arrays;

  /// For each tree of each array, where its *span* ends: the trees whose constant leaves go one
  /// after another to the same running sum, which can therefore stay in a register.
  private final int[][] spanEnds;

  DirectRows(DirectCode code) {
    this.forest = code.forest();
    this.treeCount = code.treeCount();
    this.reader = code.reader();
    this.arrays = code.arrays().toArray(NodeArray[]::new);
    this.spanEnds = code.arrays().stream().map(DirectRows::spanEnds).toArray(int[][]::new);
  }

  @Override
  public List<String> kernels() {
    return Collections.nCopies(treeCount, DirectKernel.SCALAR.name());
  }

  @Override
  public boolean usesVectors() {
    return false;
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    DirectDescents descents = DirectDescents.of(scratch);
    double[] totals = scratch.margins(forest.outputCount());
    float[] running = scratch.reserve(RUNNING, totals.length);
    for (int row = firstRow; row < firstRow + count; row++) {
      int[] keys = reader.readRow(rows, row, scratch);
      for (int output = 0; output < totals.length; output++) {
        double base = sink.baseMargin(row, output, forest.baseMargin(output));
        totals[output] = forest.arithmetic().firstTotal(base);
        running[output] = forest.arithmetic().firstRunningSum(base);
      }
      int run = 0;
      for (int i = 0; i < arrays.length; i++) {
        NodeArray array = arrays[i];
        long[] leaves = walk(array, keys, descents);
        for (int tree = 0; tree < array.trees.length; tree = spanEnds[i][tree]) {
          if (array.trees[tree].run() != run) {
            run = array.trees[tree].run();
            closeRun(running, totals);
          }
          addSpan(array, leaves, tree, spanEnds[i][tree], rows, row, running);
        }
      }
      closeRun(running, totals);
      sink.margins(row, totals);
    }
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    DirectDescents descents = DirectDescents.of(scratch);
    for (int row = firstRow; row < firstRow + count; row++) {
      int[] keys = reader.readRow(rows, row, scratch);
      for (NodeArray array : arrays) {
        long[] leaves = walk(array, keys, descents);
        for (int tree = 0; tree < array.trees.length; tree++) {
          sink.leaf(row, array.trees[tree].index(), array.node(leaves[tree]));
        }
      }
    }
  }

  private static long[] walk(NodeArray array, int[] keys, DirectDescents descents) {
    System.arraycopy(array.roots, 0, descents.words, 0, array.roots.length);
    array.stepper.walk(descents, array.roots.length, array.passes, keys, 0);
    return descents.words;
  }

  private void addSpan(
      NodeArray array, long[] leaves, int first, int end, Rows rows, int row, float[] running) {
    NodeArray.Tree tree = array.trees[first];
    switch (tree.leaves()) {
      case CONSTANT -> {
        float sum = running[tree.output()];
        for (int i = first; i != end; i++) {
          sum += array.value(leaves[i]);
        }
        running[tree.output()] = sum;
      }
      case VECTOR -> {
        int start = array.operand(leaves[first]);
        for (int output = 0; output != forest.outputCount(); output++) {
          running[output] += array.vectors[start + output];
        }
      }
      case LINEAR ->
          running[tree.output()] +=
              PlainWalk.leafValue(forest, array.node(leaves[first]), rows, row);
    }
  }

  private static void closeRun(float[] running, double[] totals) {
    for (int output = 0; output != totals.length; output++) {
      totals[output] += running[output];
      running[output] = 0;
    }
  }

  private static int[] spanEnds(NodeArray array) {
    int[] ends = new int[array.trees.length];
    for (int i = ends.length - 1; i >= 0; i--) {
      boolean goesOn = i + 1 < ends.length && shareSpan(array.trees[i], array.trees[i + 1]);
      ends[i] = goesOn ? ends[i + 1] : i + 1;
    }
    return ends;
  }

  private static boolean shareSpan(NodeArray.Tree tree, NodeArray.Tree next) {
    return tree.leaves() == NodeArray.Leaves.CONSTANT
        && next.leaves() == NodeArray.Leaves.CONSTANT
        && tree.output() == next.output()
        && tree.run() == next.run();
  }
}
