package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.counters.CounterBlock;
import dev.cordwood.engine.counters.CounterProgram;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import org.jspecify.annotations.Nullable;

/// Rows with their counters as further columns.
final class CounterRows extends ExtendedRows {
  private final CounterBlock block = new CounterBlock();
  private @Nullable CounterProgram program;

  void stage(ScoringPlan plan, Rows rows, int first, int count, Scratch scratch) {
    extend(rows, plan.featureCount, first);
    program = requireNonNull(plan.counters);
    program.lookUp(rows, first, count, block, scratch);
  }

  @Override
  double further(int column, int row) {
    return requireNonNull(program).value(column, block, row);
  }

  @Override
  void readFurther(int column, int row, int count, float[] into) {
    requireNonNull(program).read(column, block, row, count, into);
  }

  @Override
  void forget() {
    program = null;
    block.clear();
  }
}
