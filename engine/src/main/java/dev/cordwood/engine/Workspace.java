package dev.cordwood.engine;

import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.cpu.CpuPlan;
import java.util.concurrent.atomic.AtomicBoolean;

/// All the memory that one thread needs to score. It serves one call at a time.
final class Workspace {
  /// Where [Scorer#predictOne] has its result written.
  final float[] single = new float[1];

  private final AtomicBoolean taken = new AtomicBoolean(true);
  private final Executor executor;
  private final DenseRows rows;
  private final ResultWriter results;
  private final boolean leaves;

  /// A new workspace is already taken.
  Workspace(Model model, CpuPlan plan, OutputRule rule) {
    this.executor = plan.newExecutor();
    this.rows = new DenseRows(model.metadata().features().count());
    this.results = new ResultWriter(model.packed(), rule);
    this.leaves = rule.output() == Output.LEAF;
  }

  boolean tryTake() {
    return !taken.get() && taken.compareAndSet(false, true);
  }

  void view(Object input, Object output) {
    rows.view(input);
    results.view(output);
  }

  /// Scores at most one block of the viewed rows.
  void score(int firstRow, int count) {
    if (leaves) {
      executor.leaves(rows, firstRow, count, results);
    } else {
      executor.margins(rows, firstRow, count, results);
    }
  }

  void release() {
    rows.clear();
    results.clear();
    taken.setRelease(false);
  }
}
