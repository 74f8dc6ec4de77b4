package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.counters.CounterBlock;
import dev.cordwood.engine.counters.CounterProgram;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import org.jspecify.annotations.Nullable;

/// Rows with their counters as further columns.
final class CounterRows implements Rows {
  private final CounterBlock block = new CounterBlock();
  private @Nullable CounterProgram program;
  private @Nullable Rows given;
  private int featureCount;
  private int firstRow;

  void stage(ScoringPlan plan, Rows rows, int first, int count, Scratch scratch) {
    given = rows;
    program = requireNonNull(plan.counters);
    featureCount = plan.featureCount;
    firstRow = first;
    program.lookUp(rows, first, count, block, scratch);
  }

  /// Lets go of the model and the scratch memory.
  void clear() {
    if (given != null) {
      given = null;
      program = null;
      block.clear();
    }
  }

  @Override
  public boolean holdsDoubles() {
    return requireNonNull(given).holdsDoubles();
  }

  @Override
  public double value(int row, int column) {
    return column < featureCount
        ? requireNonNull(given).value(row, column)
        : requireNonNull(program).value(column - featureCount, block, row - firstRow);
  }

  @Override
  public void readColumns(int[] columns, int first, int count, float[][] into) {
    Rows rows = requireNonNull(given);
    if (areAllGiven(columns)) {
      rows.readColumns(columns, first, count, into);
      return;
    }
    for (int i = 0; i < columns.length; i++) {
      int counter = columns[i] - featureCount;
      if (counter >= 0) {
        requireNonNull(program).read(counter, block, first - firstRow, count, into[i]);
      } else {
        for (int row = 0; row < count; row++) {
          into[i][row] = (float) rows.value(first + row, columns[i]);
        }
      }
    }
  }

  private boolean areAllGiven(int[] columns) {
    for (int column : columns) {
      if (column >= featureCount) {
        return false;
      }
    }
    return true;
  }
}
