package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.InvalidRowException;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.RowCheck;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The stage before a pipeline's trees: checks the rows, and gives them their derived columns.
final class DerivedRows extends ExtendedRows {
  private static final Scratch.Slot<double[]> VALUES =
      new Scratch.Slot<>(Double.BYTES, double[]::new);
  private static final Scratch.Slot<boolean[]> UNANSWERED = new Scratch.Slot<>(1, boolean[]::new);
  private static final double[] NO_VALUES = {};

  private boolean holdsDoubles;
  private int rowCount;

  /// Column after column.
  private double[] values = NO_VALUES;

  /// Null while every row has an answer.
  private boolean @Nullable [] unanswered;

  /// Gives the rows that the trees read.
  ///
  /// @throws InvalidRowException if a check refuses a row
  Rows stage(ScoringPlan plan, Rows rows, int first, int count, Scratch scratch) {
    Metadata metadata = plan.model.metadata();
    StagePlan stage = requireNonNull(plan.beforeTrees);
    int width = metadata.stages().derived().size();
    extend(rows, plan.featureCount, first);
    holdsDoubles = metadata.arithmetic().inputs() == Precision.FLOAT64;
    rowCount = count;
    values = scratch.reserve(VALUES, StagedRows.room(width, count));
    unanswered = null;
    for (int done = 0; done < count; done += stage.chunkRows) {
      int chunk = Math.min(stage.chunkRows, count - done);
      double[] cells = stage.run(rows, first + done, chunk, NO_VALUES, 0, 0, scratch);
      for (int column = 0; column < width; column++) {
        int from = stage.routine.resultRegister(column) * chunk;
        System.arraycopy(cells, from, values, column * count + done, chunk);
      }
      if (anyFails(stage, width, cells, chunk)) {
        judge(plan, cells, done, chunk, scratch);
      }
    }
    return width == 0 ? rows : this;
  }

  /// Makes NaN of the results of the rows that a check left without an answer.
  void blankUnanswered(ResultWriter results) {
    for (int row = 0; unanswered != null && row < rowCount; row++) {
      if (unanswered[row]) {
        results.blank(firstRow() + row);
      }
    }
  }

  @Override
  public boolean holdsDoubles() {
    return holdsDoubles;
  }

  @Override
  double further(int column, int row) {
    return values[column * rowCount + row];
  }

  @Override
  void readFurther(int column, int row, int count, float[] into) {
    int start = column * rowCount + row;
    for (int i = 0; i < count; i++) {
      into[i] = (float) values[start + i];
    }
  }

  @Override
  void forget() {
    values = NO_VALUES;
    unanswered = null;
  }

  private static boolean anyFails(StagePlan stage, int firstTest, double[] cells, int count) {
    boolean found = false;
    for (int test = firstTest; test < stage.routine.resultCount(); test++) {
      int at = stage.routine.resultRegister(test) * count;
      for (int row = 0; row < count; row++) {
        found |= cells[at + row] == 1;
      }
    }
    return found;
  }

  private void judge(ScoringPlan plan, double[] cells, int done, int count, Scratch scratch) {
    if (unanswered == null) {
      unanswered = scratch.reserve(UNANSWERED, StagedRows.room(1, rowCount));
      Arrays.fill(unanswered, 0, rowCount, false);
    }
    Metadata metadata = plan.model.metadata();
    List<RowCheck> checks = metadata.stages().checks();
    int firstTest = metadata.stages().derived().size();
    for (int row = 0; row < count; row++) {
      for (int i = 0; i < checks.size() && !unanswered[done + row]; i++) {
        int register = requireNonNull(plan.beforeTrees).routine.resultRegister(firstTest + i);
        unanswered[done + row] = cells[register * count + row] == 1;
        if (unanswered[done + row] && checks.get(i).refuses() && plan.refusesRows) {
          throw new InvalidRowException(
              firstRow() + done + row, checks.get(i).describe(metadata.features()));
        }
      }
    }
  }
}
