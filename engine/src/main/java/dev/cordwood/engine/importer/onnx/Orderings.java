package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.Refusal;
import java.util.List;
import java.util.function.UnaryOperator;

/// Operators that find the positions of the largest or smallest cells. The first of equals wins.
final class Orderings {
  private Orderings() {}

  /// `ArgMax` and `ArgMin`.
  static Tensor extremePosition(Call call) {
    Tensor x = call.input();
    int axis = x.shape().rowAxis(call.operator.integer("axis", 0));
    int count = x.shape().length(axis);
    boolean lastWins = call.operator.integer("select_last_index", 0) != 0;
    Calculator math = call.cells.in(x.type());
    return call.along(
        ElementType.INT64,
        x,
        axis,
        Reductions.keptAxis(call),
        line -> {
          List<Expression> values = call.cells.numbers(lastWins ? line.reversed() : line);
          Expression found =
              call.operator.type.equals("ArgMax")
                  ? call.cells.floats.apply(Operation.ARGMAX, values)
                  : smallest(values, math);
          Expression position = lastWins ? math.subtract(math.constant(count - 1), found) : found;
          return List.of(call.cells.position(position, count));
        });
  }

  /// Gives the values, and their positions.
  static List<Tensor> topK(Call call) {
    Tensor x = call.input();
    int axis = x.shape().rowAxis(call.operator.integer("axis", -1));
    int count = x.shape().length(axis);
    long k = call.operator.has("k") ? call.operator.integer("k", 0) : call.integer(1);
    if (k < 0 || k > count) {
      throw Refusal.damaged("it takes " + k + " of " + count + " values");
    }
    call.budget.spend(5L * count * x.shape().size());
    Calculator math = call.cells.in(x.type());
    boolean largest = call.operator.integer("largest", 1) != 0;
    UnaryOperator<List<Expression>> positionsIn =
        values ->
            math.sortedPositions(largest ? negated(values, math) : values).subList(0, (int) k);
    return List.of(
        call.computeAlong(
            x.type(),
            x,
            axis,
            (int) k,
            values -> positionsIn.apply(values).stream().map(at -> math.pick(at, values)).toList()),
        call.along(
            ElementType.INT64,
            x,
            axis,
            Shape.constant((int) k),
            line ->
                positionsIn.apply(call.cells.numbers(line)).stream()
                    .map(at -> call.cells.position(at, count))
                    .toList()));
  }

  /// The smallest of the distances from one value to ascending constants, which is how isotonic
  /// calibration is exported, is found by bisection.
  private static Expression smallest(List<Expression> values, Calculator math) {
    double[] points = new double[values.size()];
    Expression from = null;
    for (int i = 0; i < points.length; i++) {
      Expression difference =
          values.get(i).operation() == Operation.ABS ? values.get(i).operand(0) : null;
      if (difference == null
          || difference.operation() != Operation.SUBTRACT
          || difference.precision() != math.precision()
          || !difference.operand(1).isConstant()
          || (i > 0 && !difference.operand(0).equals(from))
          || !(difference.operand(1).constant() > (i > 0 ? points[i - 1] : -Double.MAX_VALUE))) {
        from = null;
        break;
      }
      from = difference.operand(0);
      points[i] = difference.operand(1).constant();
    }
    return from == null
        ? math.apply(Operation.ARGMAX, negated(values, math))
        : math.orElse(math.apply(Operation.NEAREST, List.of(from), points), math.constant(0));
  }

  private static List<Expression> negated(List<Expression> values, Calculator math) {
    return values.stream().map(value -> math.apply(Operation.NEGATE, value)).toList();
  }
}
