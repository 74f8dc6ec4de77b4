package dev.cordwood.engine;

import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.Arrays;

/// Margins for a forest that takes its smallest or largest leaf rather than their sum.
final class ExtremeLeaves implements LeafSink {
  final int capacity;

  private final PackedForest forest;
  private final Aggregate aggregate;
  private final float[] extremes;
  private final double[] margins;
  private int firstRow;

  ExtremeLeaves(Model model, int blockRows) {
    this.forest = model.packed();
    this.aggregate = model.metadata().objective().aggregate();
    this.margins = new double[forest.outputCount()];
    this.capacity = StagedRows.capacity(margins.length, blockRows);
    this.extremes = new float[capacity * margins.length];
  }

  void margins(Executor executor, Rows rows, int first, int count, MarginSink sink) {
    firstRow = first;
    Arrays.fill(extremes, 0, count * margins.length, Float.NaN);
    executor.leaves(rows, first, count, this);
    for (int row = 0; row < count; row++) {
      for (int output = 0; output < margins.length; output++) {
        float extreme = extremes[row * margins.length + output];
        margins[output] =
            forest
                .arithmetic()
                .sums()
                .round(forest.baseMargin(output) + (Float.isNaN(extreme) ? 0 : extreme));
      }
      sink.margins(first + row, margins);
    }
  }

  @Override
  public void leaf(int row, int tree, int node) {
    int start = (row - firstRow) * margins.length;
    for (int output = forest.firstOutput(tree); output < forest.endOutput(tree); output++) {
      extremes[start + output] =
          aggregate.combine(extremes[start + output], forest.constantValue(tree, node, output));
    }
  }
}
