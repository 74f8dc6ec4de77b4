package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.Arrays;

/// The sums of a block of rows, kept by the rules of [Arithmetic].
public final class BlockSums {
  private static final Scratch.Slot<BlockSums> SLOT =
      new Scratch.Slot<>(Float.BYTES + Double.BYTES, BlockSums::new);

  /// The running sum of `row` for `output` is at `start(output) + row`.
  public final float[] running;

  private final double[] totals;
  private int outputCount;
  private int capacity;
  private int count;
  private int run;

  private BlockSums(int size) {
    this.running = new float[size];
    this.totals = new double[size];
  }

  /// Starts `count` rows at the base margins, with room for `capacity` rows of each output.
  public static BlockSums begin(PackedForest forest, int capacity, int count, Scratch scratch) {
    BlockSums sums = scratch.reserve(SLOT, forest.outputCount() * capacity);
    sums.outputCount = forest.outputCount();
    sums.capacity = capacity;
    sums.count = count;
    sums.run = 0;
    Arithmetic arithmetic = forest.arithmetic();
    for (int output = 0; output < sums.outputCount; output++) {
      double base = forest.baseMargin(output);
      int start = sums.start(output);
      Arrays.fill(sums.running, start, start + count, arithmetic.firstRunningSum(base));
      Arrays.fill(sums.totals, start, start + count, arithmetic.firstTotal(base));
    }
    return sums;
  }

  /// Moves each row's start to where the sink wants it, if anywhere.
  public void applyOffsets(PackedForest forest, int firstRow, MarginSink sink) {
    Arithmetic arithmetic = forest.arithmetic();
    for (int output = 0; output < outputCount && sink.hasOffsets(); output++) {
      for (int row = 0; row < count; row++) {
        double base = sink.baseMargin(firstRow + row, output, forest.baseMargin(output));
        running[start(output) + row] = arithmetic.firstRunningSum(base);
        totals[start(output) + row] = arithmetic.firstTotal(base);
      }
    }
  }

  public int start(int output) {
    return output * capacity;
  }

  /// Call before each tree with that tree's run.
  public void enterRun(int nextRun) {
    if (nextRun != run) {
      run = nextRun;
      closeRun();
    }
  }

  public void finish(int firstRow, MarginSink sink, Scratch scratch) {
    double[] margins = scratch.margins(outputCount);
    closeRun();
    for (int row = 0; row < count; row++) {
      for (int output = 0; output < margins.length; output++) {
        margins[output] = totals[start(output) + row];
      }
      sink.margins(firstRow + row, margins);
    }
  }

  private void closeRun() {
    for (int output = 0; output < outputCount; output++) {
      int start = start(output);
      for (int i = start; i < start + count; i++) {
        totals[i] += running[i];
      }
      Arrays.fill(running, start, start + count, 0);
    }
  }
}
