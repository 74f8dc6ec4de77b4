package dev.cordwood.engine.scoring;

import dev.cordwood.engine.Output;
import dev.cordwood.engine.RowView;
import dev.cordwood.engine.model.MarkedRows;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import java.nio.Buffer;
import java.util.concurrent.atomic.AtomicBoolean;

/// All that one thread needs to score, with any model. It serves one call at a time, and between
/// calls refers to no model and to nothing of a caller's.
public final class Workspace {
  /// Where `Scorer.predictOne` has its result written.
  public final float[] single = new float[1];

  private final AtomicBoolean taken = new AtomicBoolean(true);
  private final Scratch scratch;
  private final DenseRows dense = new DenseRows();
  private final NioRows buffered = new NioRows();
  private final ViewedRows viewed = new ViewedRows();
  private final SparseRows sparse = new SparseRows();
  private final MarkedRows marked = new MarkedRows();
  private final CounterRows withCounters = new CounterRows();
  private final DerivedRows derived = new DerivedRows();
  private final AfterTrees afterTrees = new AfterTrees();
  private final ExtremeLeaves extremes = new ExtremeLeaves();
  private final ResultWriter results;

  /// A new workspace is already taken.
  Workspace(Scratch scratch) {
    this.scratch = scratch;
    this.results = new ResultWriter(scratch);
  }

  boolean tryTake() {
    return !taken.get() && taken.compareAndSet(false, true);
  }

  public void view(ScoringPlan plan, Object input, Object output) {
    if (input instanceof MatrixArrays matrix && matrix.rowStarts != null) {
      sparse.view(plan, matrix);
    } else if (input instanceof RowView view) {
      viewed.view(view);
    } else if (input instanceof Buffer buffer) {
      buffered.view(buffer, plan.featureCount);
    } else {
      dense.view(input, plan.featureCount);
    }
    results.view(plan, output, input instanceof MatrixArrays matrix ? matrix.offsets : null);
  }

  /// Scores at most one block of the viewed rows, in as many parts as the staging arrays need.
  public void score(ScoringPlan plan, int firstRow, int count) {
    int most = count;
    most = sparse.inUse() ? StagedRows.capacity(plan.usedColumns().length, most) : most;
    most = plan.counters == null ? most : StagedRows.capacity(plan.counters.cellsPerRow(), most);
    most =
        plan.beforeTrees == null
            ? most
            : StagedRows.capacity(plan.beforeTrees.routine.resultCount(), most);
    most =
        plan.adds && plan.afterTrees == null
            ? most
            : StagedRows.capacity(plan.model.packed().outputCount(), most);
    for (int done = 0; done < count; done += most) {
      scorePart(plan, firstRow + done, Math.min(most, count - done));
    }
  }

  private void scorePart(ScoringPlan plan, int firstRow, int count) {
    Rows rows = viewed.inUse() ? viewed : buffered.inUse() ? buffered : dense;
    if (sparse.inUse()) {
      sparse.stage(firstRow, count, scratch);
      rows = sparse;
    }
    if (plan.marker != null) {
      rows = marked.view(rows, plan.marker);
    }
    if (plan.counters != null) {
      withCounters.stage(plan, rows, firstRow, count, scratch);
      rows = withCounters;
    }
    if (plan.beforeTrees != null) {
      rows = derived.stage(plan, rows, firstRow, count, scratch);
    }
    results.follow(rows);
    if (plan.rule.output() == Output.LEAF) {
      plan.executor.leaves(rows, firstRow, count, results, scratch);
    } else if (plan.afterTrees != null) {
      afterTrees.score(plan, rows, firstRow, count, results, scratch);
    } else if (plan.adds) {
      plan.executor.margins(rows, firstRow, count, results, scratch);
    } else {
      extremes.margins(plan, rows, firstRow, count, results, scratch);
    }
    derived.blankUnanswered(results);
  }

  /// See [Scratch#refund]. The workspace must be taken.
  void refund() {
    scratch.refund();
  }

  public void release() {
    dense.clear();
    buffered.clear();
    viewed.view(null);
    sparse.clear();
    marked.clear();
    withCounters.clear();
    derived.clear();
    results.clear();
    scratch.endCall();
    taken.setRelease(false);
  }
}
