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

/// Runs the [DirectKernel] on one row at a time, with all the trees of a [Grove] in flight. It sums
/// by the rules of [Arithmetic].
final class DirectRows implements Program {
  private static final Scratch.Slot<float[]> RUNNING =
      new Scratch.Slot<>(Float.BYTES, float[]::new);

  private final PackedForest forest;
  private final int treeCount;
  private final KeyReader reader;
  private final Grove[] groves;

  /// For each tree of each grove, where its *span* ends: the trees whose constant leaves go one
  /// after another to the same running sum, which can therefore stay in a register.
  private final int[][] spanEnds;

  DirectRows(DirectCode code) {
    this.forest = code.forest();
    this.treeCount = code.treeCount();
    this.reader = code.reader();
    this.groves = code.groves().toArray(Grove[]::new);
    this.spanEnds = code.groves().stream().map(DirectRows::spanEnds).toArray(int[][]::new);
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
    Descents descents = Descents.of(scratch);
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
      for (int i = 0; i < groves.length; i++) {
        Grove grove = groves[i];
        long[] leaves = walk(grove, keys, descents);
        for (int tree = 0; tree < grove.trees.length; tree = spanEnds[i][tree]) {
          if (grove.trees[tree].run() != run) {
            run = grove.trees[tree].run();
            closeRun(running, totals);
          }
          addSpan(grove, leaves, tree, spanEnds[i][tree], rows, row, running);
        }
      }
      closeRun(running, totals);
      sink.margins(row, totals);
    }
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    Descents descents = Descents.of(scratch);
    for (int row = firstRow; row < firstRow + count; row++) {
      int[] keys = reader.readRow(rows, row, scratch);
      for (Grove grove : groves) {
        long[] leaves = walk(grove, keys, descents);
        for (int tree = 0; tree < grove.trees.length; tree++) {
          sink.leaf(row, grove.trees[tree].index(), grove.node(leaves[tree]));
        }
      }
    }
  }

  private static long[] walk(Grove grove, int[] keys, Descents descents) {
    System.arraycopy(grove.roots, 0, descents.words, 0, grove.roots.length);
    grove.stepper.walk(descents, grove.roots.length, grove.schedule, keys, 0);
    return descents.words;
  }

  private void addSpan(
      Grove grove, long[] leaves, int first, int end, Rows rows, int row, float[] running) {
    Grove.Tree tree = grove.trees[first];
    switch (tree.leaves()) {
      case CONSTANT -> {
        float sum = running[tree.output()];
        for (int i = first; i != end; i++) {
          sum += grove.value(leaves[i]);
        }
        running[tree.output()] = sum;
      }
      case VECTOR -> {
        int start = grove.operand(leaves[first]);
        for (int output = 0; output != forest.outputCount(); output++) {
          running[output] += grove.vectors[start + output];
        }
      }
      case LINEAR ->
          running[tree.output()] +=
              PlainWalk.leafValue(forest, grove.node(leaves[first]), rows, row);
    }
  }

  private static void closeRun(float[] running, double[] totals) {
    for (int output = 0; output != totals.length; output++) {
      totals[output] += running[output];
      running[output] = 0;
    }
  }

  private static int[] spanEnds(Grove grove) {
    int[] ends = new int[grove.trees.length];
    for (int i = ends.length - 1; i >= 0; i--) {
      boolean goesOn = i + 1 < ends.length && shareSpan(grove.trees[i], grove.trees[i + 1]);
      ends[i] = goesOn ? ends[i + 1] : i + 1;
    }
    return ends;
  }

  private static boolean shareSpan(Grove.Tree tree, Grove.Tree next) {
    return tree.leaves() == Grove.Leaves.CONSTANT
        && next.leaves() == Grove.Leaves.CONSTANT
        && tree.output() == next.output()
        && tree.run() == next.run();
  }
}
