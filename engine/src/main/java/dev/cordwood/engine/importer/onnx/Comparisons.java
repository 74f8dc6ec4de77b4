package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;

/// Operators that give booleans, or choose by them.
final class Comparisons {
  private Comparisons() {}

  static Tensor equal(Call call) {
    ElementType type = call.input().type();
    return call.zip(
        ElementType.BOOLEAN,
        call.input(),
        call.input(1),
        (x, y) -> CellExpressions.of(ElementType.BOOLEAN, equal(type, x, y, call.cells)));
  }

  /// Comparing text or an id with a constant encodes it.
  static Expression equal(ElementType type, TensorCell x, TensorCell y, CellExpressions cells) {
    if (x instanceof Constant && !(y instanceof Constant)) {
      return equal(type, y, x, cells);
    }
    return y instanceof Constant key && (type == ElementType.STRING || type.isInteger())
        ? cells.encode(x, Map.of(key, 1.0), 0)
        : cells.floats.equal(cells.number(x), cells.number(y));
  }

  static Tensor order(Call call) {
    Calculator math = call.cells.floats;
    return ofNumbers(
        call,
        (x, y) ->
            switch (call.operator.type) {
              case "Less" -> math.less(x, y);
              case "LessOrEqual" -> math.lessOrEqual(x, y);
              case "Greater" -> math.less(y, x);
              default -> math.lessOrEqual(y, x);
            });
  }

  static Tensor logic(Call call) {
    Calculator math = call.cells.floats;
    return ofNumbers(
        call,
        (x, y) ->
            switch (call.operator.type) {
              case "And" -> math.apply(Operation.MIN, x, y);
              case "Or" -> math.apply(Operation.MAX, x, y);
              default -> math.not(math.equal(x, y));
            });
  }

  static Tensor test(Call call) {
    Calculator math = call.cells.floats;
    UnaryOperator<Expression> test =
        switch (call.operator.type) {
          case "Not" -> math::not;
          case "IsNaN" -> math::isMissing;
          default ->
              x ->
                  math.add(
                      isInfinity(x, "detect_negative", Double.NEGATIVE_INFINITY, call),
                      isInfinity(x, "detect_positive", Double.POSITIVE_INFINITY, call));
        };
    return call.map(
        ElementType.BOOLEAN,
        call.input(),
        cell -> CellExpressions.of(ElementType.BOOLEAN, test.apply(call.cells.number(cell))));
  }

  static Tensor where(Call call) {
    Tensor tests = call.input();
    Tensor x = call.input(1);
    Tensor y = call.input(2);
    return call.fill(
        x.type(),
        Shape.broadcast(tests.shape(), Shape.broadcast(x.shape(), y.shape())),
        at -> call.cells.either(x.type(), call.cells.number(tests.at(at)), x.at(at), y.at(at)));
  }

  private static Expression isInfinity(Expression x, String wanted, double infinity, Call call) {
    Calculator math = call.cells.floats;
    return call.operator.integer(wanted, 1) == 0
        ? math.constant(0)
        : math.equal(x, math.constant(infinity));
  }

  private static Tensor ofNumbers(Call call, BinaryOperator<Expression> test) {
    return call.zip(
        ElementType.BOOLEAN,
        call.input(),
        call.input(1),
        (x, y) ->
            CellExpressions.of(
                ElementType.BOOLEAN, test.apply(call.cells.number(x), call.cells.number(y))));
  }
}
