package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.Arrays;

/// The sums of a block of rows, kept by the rules of [Arithmetic].
final class BlockSums {
  /// The running sum of `row` for `output` is at `start(output) + row`.
  final float[] running;

  private final PackedForest forest;
  private final int capacity;
  private final double[] totals;
  private final double[] margins;
  private int count;
  private int run;

  BlockSums(PackedForest forest, int capacity) {
    this.forest = forest;
    this.capacity = capacity;
    this.running = new float[forest.outputCount() * capacity];
    this.totals = new double[running.length];
    this.margins = new double[forest.outputCount()];
  }

  int start(int output) {
    return output * capacity;
  }

  void begin(int rowCount) {
    count = rowCount;
    run = 0;
    Arithmetic arithmetic = forest.arithmetic();
    for (int output = 0; output < margins.length; output++) {
      double base = forest.baseMargin(output);
      Arrays.fill(running, start(output), start(output) + count, arithmetic.firstRunningSum(base));
      Arrays.fill(totals, start(output), start(output) + count, arithmetic.firstTotal(base));
    }
  }

  /// Call before each tree with that tree's run.
  void enterRun(int nextRun) {
    if (nextRun != run) {
      run = nextRun;
      closeRun();
    }
  }

  void finish(int firstRow, MarginSink sink) {
    closeRun();
    for (int row = 0; row < count; row++) {
      for (int output = 0; output < margins.length; output++) {
        margins[output] = totals[start(output) + row];
      }
      sink.margins(firstRow + row, margins);
    }
  }

  private void closeRun() {
    for (int output = 0; output < margins.length; output++) {
      int start = start(output);
      for (int i = start; i < start + count; i++) {
        totals[i] += running[i];
      }
      Arrays.fill(running, start, start + count, 0);
    }
  }
}
