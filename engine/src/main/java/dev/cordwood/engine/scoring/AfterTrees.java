package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;

/// The stage after a pipeline's trees: collects a block's margins, and hands on what the pipeline
/// makes of them.
final class AfterTrees implements MarginSink {
  private static final Scratch.Slot<double[]> MARGINS =
      new Scratch.Slot<>(Double.BYTES, double[]::new);
  private static final double[] NO_MARGINS = {};

  /// Row after row. Set only while a block is scored.
  private double[] collected = NO_MARGINS;

  private int width;
  private int firstRow;

  void score(ScoringPlan plan, Rows rows, int first, int count, MarginSink sink, Scratch scratch) {
    StagePlan stage = requireNonNull(plan.afterTrees);
    width = plan.model.packed().outputCount();
    firstRow = first;
    collected = scratch.reserve(MARGINS, StagedRows.room(width, count));
    try {
      plan.executor.margins(rows, first, count, this, scratch);
      for (int done = 0; done < count; done += stage.chunkRows) {
        int chunk = Math.min(stage.chunkRows, count - done);
        double[] cells =
            stage.run(rows, first + done, chunk, collected, done * width, width, scratch);
        double[] results = scratch.margins(stage.routine.resultCount());
        for (int row = 0; row < chunk; row++) {
          for (int i = 0; i < results.length; i++) {
            results[i] = cells[stage.routine.resultRegister(i) * chunk + row];
          }
          sink.margins(first + done + row, results);
        }
      }
    } finally {
      collected = NO_MARGINS;
    }
  }

  @Override
  public void margins(int row, double[] margins) {
    System.arraycopy(margins, 0, collected, (row - firstRow) * width, width);
  }
}
