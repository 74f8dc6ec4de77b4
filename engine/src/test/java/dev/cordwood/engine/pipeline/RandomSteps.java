package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/// Random preprocessing, each time both as an expression and as plain Java.
record RandomSteps(SplittableRandom random, Calculator math) {
  record Feature(Expression expression, ToDoubleFunction<double[]> plain) {}

  private static final double[] AWKWARD = {0, 1, -1, 2, 0.5, 1e30, Double.POSITIVE_INFINITY};

  Feature of(InputColumn column) {
    return new Feature(math.cast(column.value()), row -> round(row[column.index()]));
  }

  Feature mix(Feature x, Feature y) {
    double a = number();
    double b = number();
    return new Feature(
        math.apply(Operation.DOT, List.of(x.expression, y.expression), a, b),
        row -> round(round(0 + a * x.plain.applyAsDouble(row)) + b * y.plain.applyAsDouble(row)));
  }

  Feature step(Feature from) {
    Expression x = from.expression;
    double a = number();
    double b = number();
    Expression c = math.constant(a);
    Expression d = math.constant(b);
    return switch (random.nextInt(20)) {
      case 0 -> then(from, math.add(x, c), v -> v + a);
      case 1 -> then(from, math.subtract(c, x), v -> a - v);
      case 2 -> then(from, math.multiply(x, c), v -> v * a);
      case 3 -> then(from, math.divide(x, c), v -> v / a);
      case 4 -> then(from, math.divide(c, x), v -> a / v);
      case 5 -> then(from, math.orElse(x, c), v -> Double.isNaN(v) ? a : v);
      case 6 -> then(from, math.select(math.equal(x, c), d, x), v -> v == a ? b : v);
      case 7 -> then(from, math.equal(x, c), v -> v == a ? 1 : 0);
      case 8 -> then(from, math.less(c, x), v -> v > a ? 1 : 0);
      case 9 -> then(from, math.apply(Operation.MIN, x, c), v -> Math.min(v, a));
      case 10 -> then(from, math.apply(Operation.ABS, x), Math::abs);
      case 11 -> then(from, math.apply(Operation.LOG, x), StrictMath::log);
      case 12 -> then(from, math.apply(Operation.LOG1P, x), StrictMath::log1p);
      case 13 -> then(from, math.apply(Operation.EXP, x), StrictMath::exp);
      case 14 -> then(from, math.apply(Operation.FLOOR, x), Math::floor);
      case 15 -> then(from, math.apply(Operation.POWER, x, c), v -> StrictMath.pow(v, a));
      case 16 -> then(from, math.multiply(x, x), v -> v * v);
      case 17 -> then(from, math.apply(Operation.SIN, x), StrictMath::sin);
      case 18 ->
          then(
              from,
              math.lookUp(x, Map.of(0.0, a, 2.0, b), -1),
              v -> Double.isNaN(v) ? v : v == 0 ? a : v == 2 ? b : -1);
      default ->
          then(
              from,
              math.bucket(x, new double[] {-1, 1}, new double[] {a, 0, b}),
              v -> Double.isNaN(v) ? v : v < -1 ? a : v < 1 ? 0 : b);
    };
  }

  double number() {
    return round(
        random.nextBoolean() ? AWKWARD[random.nextInt(AWKWARD.length)] : random.nextDouble(-3, 3));
  }

  private Feature then(Feature from, Expression expression, DoubleUnaryOperator plain) {
    return new Feature(
        expression, row -> round(plain.applyAsDouble(from.plain.applyAsDouble(row))));
  }

  private double round(double value) {
    return math.precision().round(value);
  }
}
