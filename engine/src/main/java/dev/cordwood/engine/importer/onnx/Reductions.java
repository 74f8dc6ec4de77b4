package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/// Operators that add, or otherwise combine, the cells along axes. They work from left to right.
final class Reductions {
  private Reductions() {}

  static Tensor reduce(Call call) {
    Tensor x = call.input();
    Shape shape = x.shape();
    long[] given = call.longs("axes", 1);
    if (given.length == 0 && call.operator.integer("noop_with_empty_axes", 0) != 0) {
      return x;
    }
    List<Integer> axes =
        (given.length == 0 ? LongStream.range(0, shape.rank()) : Arrays.stream(given))
            .mapToObj(shape::rowAxis)
            .distinct()
            .sorted()
            .toList();

    // The reduced axes are moved to the end, and merged into one.
    List<Integer> order = new ArrayList<>(IntStream.range(0, shape.rank()).boxed().toList());
    order.removeAll(axes);
    int last = order.size();
    order.addAll(axes);
    Tensor moved = Shapes.transposed(x, order, call);
    Shape line = Shape.constant(moved.shape().size(last, shape.rank()));
    Calculator math = call.cells.in(x.type());
    Tensor reduced =
        call.computeAlong(
            x.type(),
            moved.withShape(moved.shape().replacing(last, shape.rank(), line)),
            last,
            1,
            values -> {
              Expression result = reduce(call.operator.type, values, math);
              return List.of(
                  x.type().isFloating() ? result : math.apply(Operation.TRUNCATE, result));
            });

    Shape kept = shape;
    for (int axis : axes.reversed()) {
      kept = kept.replacing(axis, axis + 1, keptAxis(call));
    }
    return reduced.withShape(kept);
  }

  /// What stands in place of a reduced axis.
  static Shape keptAxis(Call call) {
    return call.operator.integer("keepdims", 1) != 0 ? Shape.constant(1) : Shape.constant();
  }

  static Tensor cumSum(Call call) {
    Tensor x = call.input();
    int axis = x.shape().rowAxis(call.integer(1));
    Calculator math = call.cells.in(x.type());
    boolean exclusive = call.operator.integer("exclusive", 0) != 0;
    boolean reverse = call.operator.integer("reverse", 0) != 0;
    return call.computeAlong(
        x.type(),
        x,
        axis,
        x.shape().length(axis),
        values -> {
          List<Expression> sums = new ArrayList<>(List.of(math.constant(0)));
          for (Expression value : reverse ? values.reversed() : values) {
            sums.add(sums.size() == 1 ? value : math.add(sums.getLast(), value));
          }
          sums.remove(exclusive ? values.size() : 0);
          return reverse ? sums.reversed() : sums;
        });
  }

  static Tensor softmax(Call call) {
    boolean ofOneAxis = call.graph.versions.hasSoftmaxOfOneAxis();
    long given = call.operator.integer("axis", ofOneAxis ? -1 : 1);
    Tensor x = ofOneAxis ? call.input() : Shapes.flattened(call.input(), given);
    int axis = x.shape().rowAxis(ofOneAxis ? given : 1);
    Calculator math = call.cells.in(x.type());
    Objective objective = new Objective(call.operator.type, DecisionRule.REGRESSION, Link.SOFTMAX);
    UnaryOperator<List<TensorCell>> function =
        line -> {
          List<Expression> values = call.cells.numbers(line);
          if (call.operator.type.equals("Softmax")) {
            return call.graph.heads.add(values, objective, x.type()).getLast().cells();
          }
          Expression total = logSumExp(values, math);
          return values.stream()
              .map(each -> CellExpressions.of(x.type(), math.subtract(each, total)))
              .toList();
        };
    return call.along(x.type(), x, axis, Shape.constant(x.shape().length(axis)), function)
        .withShape(call.input().shape());
  }

  static Expression sumOfSizes(List<Expression> values, Calculator math) {
    return math.sum(values.stream().map(x -> math.apply(Operation.ABS, x)).toList());
  }

  static Expression sumOfSquares(List<Expression> values, Calculator math) {
    return math.sum(values.stream().map(x -> math.multiply(x, x)).toList());
  }

  private static Expression reduce(String operator, List<Expression> values, Calculator math) {
    return switch (operator) {
      case "ReduceSum" -> math.sum(values);
      case "ReduceMean" -> math.divide(math.sum(values), math.constant(values.size()));
      case "ReduceProd" -> fold(Operation.MULTIPLY, values, math);
      case "ReduceMax" -> fold(Operation.MAX, values, math);
      case "ReduceMin" -> fold(Operation.MIN, values, math);
      case "ReduceL1" -> sumOfSizes(values, math);
      case "ReduceL2" -> math.apply(Operation.SQRT, sumOfSquares(values, math));
      case "ReduceSumSquare" -> sumOfSquares(values, math);
      case "ReduceLogSum" -> math.apply(Operation.LOG, math.sum(values));
      default -> logSumExp(values, math);
    };
  }

  private static Expression logSumExp(List<Expression> values, Calculator math) {
    Expression largest = fold(Operation.MAX, values, math);
    List<Expression> powers =
        values.stream().map(x -> math.apply(Operation.EXP, math.subtract(x, largest))).toList();
    return math.add(math.apply(Operation.LOG, math.sum(powers)), largest);
  }

  private static Expression fold(Operation operation, List<Expression> values, Calculator math) {
    return values.stream()
        .reduce((x, y) -> math.apply(operation, x, y))
        .orElseThrow(() -> Refusal.unsupported("it reduces an empty axis"));
  }
}
