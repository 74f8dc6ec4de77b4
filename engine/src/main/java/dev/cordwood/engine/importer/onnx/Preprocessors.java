package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.importer.onnx.TensorCell.Decimal;
import dev.cordwood.engine.importer.onnx.TensorCell.Whole;
import dev.cordwood.engine.model.Refusal;
import java.util.List;
import java.util.function.UnaryOperator;

/// Operators that impute and scale numbers, with ONNX Runtime's order of operations.
final class Preprocessors {
  private Preprocessors() {}

  static Tensor imputer(Call call) {
    Tensor x = call.input();
    ElementType type = x.type();
    Tensor values =
        forEachColumn(type.isFloating() ? "imputed_value_floats" : "imputed_value_int64s", call);
    double number = call.operator.number("replaced_value_float", 0);
    Constant replaced =
        type.isFloating()
            ? new Decimal(number)
            : new Whole(call.operator.integer("replaced_value_int64", 0));
    return call.zip(
        type,
        x,
        values,
        (cell, value) -> {
          Expression isReplaced =
              type.isFloating() && Double.isNaN(number)
                  ? call.cells.floats.isMissing(call.cells.number(cell))
                  : Comparisons.equal(type, cell, replaced, call.cells);
          return call.cells.either(type, isReplaced, value, cell);
        });
  }

  /// Doubles are scaled as doubles, and only then rounded.
  static Tensor scaler(Call call) {
    Tensor x = call.input();
    Tensor numbers = x.type().isFloating() ? x : Casts.to(ElementType.FLOAT, x, call);
    Tensor centred =
        Elementwise.combine(Operation.SUBTRACT, numbers, forEachColumn("offset", call), call);
    Tensor scaled =
        Elementwise.combine(Operation.MULTIPLY, centred, forEachColumn("scale", call), call);
    return Casts.to(ElementType.FLOAT, scaled, call);
  }

  static Tensor binarizer(Call call) {
    Calculator math = call.cells.floats;
    Expression threshold = math.constant(call.operator.number("threshold", 0));
    ElementType type = call.input().type();
    return call.map(
        type,
        call.input(),
        cell -> {
          Expression x = call.cells.number(cell);
          Expression fails = call.refuseIf(math.isMissing(x), "is missing");
          return CellExpressions.of(type, math.select(fails, x, math.less(threshold, x)));
        });
  }

  /// A row whose norm is 0 stays as it is.
  static Tensor normalizer(Call call) {
    Calculator math = call.cells.floats;
    String norm = call.operator.text("norm", "MAX");
    Tensor x = Casts.to(ElementType.FLOAT, call.input(), call);
    int axis = x.shape().rowAxis(-1);
    return call.computeAlong(
        ElementType.FLOAT,
        x,
        axis,
        x.shape().length(axis),
        row -> {
          Expression size =
              switch (norm) {
                case "MAX" -> largestPresent(row, math);
                case "L1" -> Reductions.sumOfSizes(row, math);
                case "L2" -> Reductions.sumOfSquares(row, math);
                default ->
                    throw Refusal.unsupported("norm " + Refusal.quote(norm) + " is not supported");
              };
          Expression isZero = math.equal(size, math.constant(0));
          UnaryOperator<Expression> share =
              value ->
                  norm.equals("L2") ? rootOfShare(value, size, math) : math.divide(value, size);
          return row.stream().map(value -> math.select(isZero, value, share.apply(value))).toList();
        });
  }

  static Tensor lpNormalization(Call call) {
    Tensor x = call.input();
    Calculator math = call.cells.in(x.type());
    int axis = x.shape().rowAxis(call.operator.integer("axis", -1));
    long order = call.operator.integer("p", 2);
    if (order != 1 && order != 2) {
      throw Refusal.damaged("p is " + order + " instead of 1 or 2");
    }
    return call.computeAlong(
        x.type(),
        x,
        axis,
        x.shape().length(axis),
        row -> {
          Expression size =
              order == 1
                  ? Reductions.sumOfSizes(row, math)
                  : math.apply(Operation.SQRT, Reductions.sumOfSquares(row, math));
          Expression isZero = math.equal(size, math.constant(0));
          return row.stream()
              .map(value -> math.select(isZero, math.constant(0), math.divide(value, size)))
              .toList();
        });
  }

  private static Expression largestPresent(List<Expression> row, Calculator math) {
    Expression largest = math.constant(-Float.MAX_VALUE);
    for (Expression value : row) {
      largest = math.select(math.less(largest, value), value, largest);
    }
    return largest;
  }

  private static Expression rootOfShare(Expression x, Expression sumOfSquares, Calculator math) {
    Expression root = math.apply(Operation.SQRT, math.divide(math.multiply(x, x), sumOfSquares));
    return math.select(math.less(x, math.constant(0)), math.apply(Operation.NEGATE, root), root);
  }

  /// An attribute with one value for each column of the input, or one for all.
  private static Tensor forEachColumn(String attribute, Call call) {
    Tensor values = call.operator.tensor(attribute, call.budget);
    Shape shape = call.input().shape();
    if (values.cells().size() != 1) {
      Operator.requireCount(attribute, values.cells().size(), shape.length(shape.rowAxis(-1)));
    }
    return values;
  }
}
