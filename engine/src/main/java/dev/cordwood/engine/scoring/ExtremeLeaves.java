package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Margins for a forest that takes its smallest or largest leaf rather than their sum.
final class ExtremeLeaves implements LeafSink {
  private static final Scratch.Slot<float[]> EXTREMES =
      new Scratch.Slot<>(Float.BYTES, float[]::new);

  // Set only while the leaves are being found.
  private @Nullable Model model;
  private float @Nullable [] found;
  private int firstRow;

  void margins(
      ScoringPlan plan, Rows rows, int first, int count, MarginSink sink, Scratch scratch) {
    PackedForest forest = plan.model.packed();
    double[] margins = scratch.margins(forest.outputCount());
    float[] extremes = scratch.reserve(EXTREMES, StagedRows.room(margins.length, count));
    Arrays.fill(extremes, 0, count * margins.length, Float.NaN);
    model = plan.model;
    found = extremes;
    firstRow = first;
    try {
      plan.executor.leaves(rows, first, count, this, scratch);
    } finally {
      model = null;
      found = null;
    }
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
    PackedForest forest = requireNonNull(model).packed();
    Aggregate aggregate = model.metadata().objective().aggregate();
    float[] extremes = requireNonNull(found);
    int start = (row - firstRow) * forest.outputCount();
    for (int output = forest.firstOutput(tree); output < forest.endOutput(tree); output++) {
      extremes[start + output] =
          aggregate.combine(extremes[start + output], forest.constantValue(tree, node, output));
    }
  }
}
