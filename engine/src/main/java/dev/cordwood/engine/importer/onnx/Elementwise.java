package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.importer.onnx.TensorCell.Decimal;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Refusal;
import java.util.List;
import java.util.function.BiFunction;

/// Arithmetic on each cell, in the precision of its tensor.
final class Elementwise {
  private Elementwise() {}

  static Tensor binary(Call call, Operation operation) {
    return combine(operation, call.input(), call.input(1), call);
  }

  /// Combines the inputs from left to right.
  static Tensor fold(Call call, Operation operation) {
    Tensor result = call.input();
    for (Tensor next : call.inputs().subList(1, call.inputs().size())) {
      result = combine(operation, result, next, call);
    }
    return result;
  }

  static Tensor combine(Operation operation, Tensor x, Tensor y, Call call) {
    // An ensemble's float result may meet doubles, where a converter took it for one of them.
    ElementType type = y.type() == ElementType.DOUBLE ? y.type() : x.type();
    Calculator math = call.cells.in(type);
    boolean scales = operation == Operation.MULTIPLY || operation == Operation.DIVIDE;
    return call.zip(
        type,
        x,
        y,
        (first, second) -> {
          if (scales && isOne(second)) {
            return first;
          } else if (operation == Operation.MULTIPLY && isOne(first)) {
            return second;
          }
          Expression result =
              math.apply(operation, call.cells.number(first), call.cells.number(second));
          boolean truncates = operation == Operation.DIVIDE && type.isInteger();
          return CellExpressions.of(
              type, truncates ? math.apply(Operation.TRUNCATE, result) : result);
        });
  }

  static Tensor combine(Operation operation, Tensor x, double y, Call call) {
    return combine(operation, x, Shapes.scalar(x.type(), new Decimal(y)), call);
  }

  static Tensor mean(Call call) {
    return combine(Operation.DIVIDE, fold(call, Operation.ADD), call.inputs().size(), call);
  }

  /// The runtime multiplies to square or cube a whole tensor, which rounds a cube twice.
  static Tensor power(Call call) {
    Tensor x = call.input();
    Tensor exponents = Casts.to(x.type(), call.input(1), call);
    if (exponents.cells().size() == 1
        && exponents.cells().getFirst() instanceof Constant exponent
        && CellExpressions.valueOf(exponent) == 3) {
      Tensor squares = combine(Operation.POWER, x, 2, call);
      return combine(Operation.MULTIPLY, squares, x, call)
          .withShape(Shape.broadcast(x.shape(), exponents.shape()));
    }
    return combine(Operation.POWER, x, x.type().isFloating() ? exponents : call.input(1), call);
  }

  /// Without `fmod`, the result has the sign of the divisor.
  static Tensor modulo(Call call) {
    Tensor divisors = call.input(1);
    Tensor rest = combine(Operation.REMAINDER, call.input(), divisors, call);
    if (call.operator.integer("fmod", 0) != 0) {
      return rest;
    }
    return combine(
        Operation.REMAINDER, combine(Operation.ADD, rest, divisors, call), divisors, call);
  }

  static Tensor clip(Call call) {
    return bounded(
        bounded(call.input(), Operation.MAX, "min", 1, call), Operation.MIN, "max", 2, call);
  }

  /// The functions of one number. Any other operator is refused here.
  static Tensor function(Call call) {
    BiFunction<Calculator, Expression, Expression> function =
        switch (call.operator.type) {
          case "Sigmoid" -> (math, x) -> math.link(Link.SIGMOID, List.of(x)).getFirst();
          case "Reciprocal" -> (math, x) -> math.divide(math.constant(1), x);
          case "Relu" -> (math, x) -> math.apply(Operation.MAX, x, math.constant(0));
          case "Softplus" -> Elementwise::softplus;
          default -> {
            Operation operation = operationOf(call.operator.type);
            yield (math, x) -> math.apply(operation, x);
          }
        };
    ElementType type = call.input().type();
    return call.map(
        type,
        call.input(),
        cell ->
            CellExpressions.of(type, function.apply(call.cells.in(type), call.cells.number(cell))));
  }

  private static Operation operationOf(String operator) {
    return switch (operator) {
      case "Neg" -> Operation.NEGATE;
      case "Abs" -> Operation.ABS;
      case "Sign" -> Operation.SIGN;
      case "Floor" -> Operation.FLOOR;
      case "Ceil" -> Operation.CEILING;
      case "Round" -> Operation.ROUND_HALF_EVEN;
      case "Sqrt" -> Operation.SQRT;
      case "Exp" -> Operation.EXP;
      case "Log" -> Operation.LOG;
      case "Sin" -> Operation.SIN;
      case "Cos" -> Operation.COS;
      case "Tan" -> Operation.TAN;
      case "Asin" -> Operation.ASIN;
      case "Acos" -> Operation.ACOS;
      case "Atan" -> Operation.ATAN;
      case "Sinh" -> Operation.SINH;
      case "Cosh" -> Operation.COSH;
      case "Tanh" -> Operation.TANH;
      default ->
          throw Refusal.unsupported(
              "Cordwood cannot compute it; export the model without this step");
    };
  }

  private static Expression softplus(Calculator math, Expression x) {
    Expression small =
        math.apply(Operation.EXP, math.apply(Operation.NEGATE, math.apply(Operation.ABS, x)));
    return math.add(
        math.apply(Operation.MAX, x, math.constant(0)), math.apply(Operation.LOG1P, small));
  }

  private static Tensor bounded(
      Tensor x, Operation operation, String attribute, int position, Call call) {
    return call.operator.has(attribute)
        ? combine(operation, x, call.operator.number(attribute, 0), call)
        : call.optionalInput(position).map(bound -> combine(operation, x, bound, call)).orElse(x);
  }

  private static boolean isOne(TensorCell cell) {
    return cell instanceof Constant constant && CellExpressions.valueOf(constant) == 1;
  }
}
