package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Routine;
import java.util.List;

/// An expression as a function of the one other that it depends on.
final class UnaryFunction {
  private final Routine routine;
  private final double[] cells;

  UnaryFunction(Expression result, Expression variable) {
    this.routine = new Routine(List.of(result), variable::equals);
    this.cells = new double[routine.registerCount()];
  }

  /// The work of one call.
  int cost() {
    return 1 + routine.instructionCount();
  }

  double at(double x) {
    cells[0] = x;
    routine.run(cells, 1);
    return cells[routine.resultRegister(0)];
  }
}
