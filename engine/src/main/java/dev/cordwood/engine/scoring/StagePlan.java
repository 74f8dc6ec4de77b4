package dev.cordwood.engine.scoring;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.expression.Routine;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import java.util.List;

/// Some of a pipeline's expressions, ready to be computed for the rows of a block.
final class StagePlan {
  private static final Scratch.Slot<double[]> REGISTERS =
      new Scratch.Slot<>(Double.BYTES, double[]::new);

  /// Rows go through the routine in chunks whose registers fit the processor's second-level cache.
  private static final int CHUNK_CELLS = 1 << 14;

  private static final int MAX_CHUNK_ROWS = 256;

  final Routine routine;
  final int chunkRows;

  /// For each argument, its column of the row; or the complement of its margin's number.
  private final int[] arguments;

  StagePlan(List<Expression> results) {
    this.routine = new Routine(results);
    this.chunkRows = Math.clamp(CHUNK_CELLS / routine.registerCount(), 1, MAX_CHUNK_ROWS);
    this.arguments =
        routine.arguments().stream()
            .mapToInt(each -> each.operation() == Operation.INPUT ? each.index() : ~each.index())
            .toArray();
  }

  /// The registers after a chunk of `count` rows. Margin `m` of its row `i` is in `margins` at
  /// `start + i * width + m`.
  double[] run(
      Rows rows, int first, int count, double[] margins, int start, int width, Scratch scratch) {
    double[] cells = scratch.reserve(REGISTERS, routine.registerCount() * chunkRows);
    for (int register = 0; register < arguments.length; register++) {
      int column = arguments[register];
      int at = register * count;
      for (int row = 0; row < count; row++) {
        cells[at + row] =
            column >= 0 ? rows.value(first + row, column) : margins[start + row * width + ~column];
      }
    }
    routine.run(cells, count);
    return cells;
  }
}
