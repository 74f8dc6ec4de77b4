package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/// Cuts the range of one variable into pieces, on each of which an expression is either monotone or
/// always missing. Any test of it can then be found exactly, by bisection, as a test of the
/// variable.
///
/// Rounding keeps order, so floating-point arithmetic is monotone wherever exact arithmetic is. An
/// operation's pieces are those of its operands, cut again where its one varying operand meets a
/// *turning point*. For `abs(x - 3)`, the subtraction has one piece, and the turning point 0 of
/// `abs` cuts it at 3. Nothing is proved for two varying operands, as in `x * log(x)`.
final class MonotonePieces {
  private static final double[] NONE = {};
  private static final double[] ZERO = {0};
  private static final double[] ZERO_AND_ONES = {-1, 0, 1};
  private static final double[] INFINITIES = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};

  private final Expression variable;
  private final NumberLine line;
  private final Budget budget;
  private final Map<Expression, UnaryFunction> functions = new HashMap<>();

  /// Where each piece starts; empty for an expression that has no proof.
  private final Map<Expression, Optional<NavigableSet<Long>>> starts = new HashMap<>();

  MonotonePieces(Expression variable, NumberLine line, Budget budget) {
    this.variable = variable;
    this.line = line;
    this.budget = budget;
    starts.put(variable, Optional.of(new TreeSet<>(Set.of(line.first()))));
  }

  double valueOf(Expression expression, double x) {
    UnaryFunction function = functions.get(expression);
    if (function == null) {
      function = new UnaryFunction(expression, variable);
      functions.put(expression, function);
      budget.keep(function.cost());
    }
    budget.spend(function.cost());
    return function.at(x);
  }

  /// The starts of pieces on each of which the expression is below, at or above each of the
  /// ascending `points` throughout. Without `apartAt`, being at a point counts as below it.
  Optional<NavigableSet<Long>> cutAt(Expression expression, double[] points, boolean apartAt) {
    for (Expression each : ExpressionGraph.closure(List.of(expression), starts::containsKey)) {
      if (!starts.containsKey(each)) {
        starts.put(each, Optional.ofNullable(prove(each)));
      }
    }
    return startsOf(expression)
        .map(
            known -> {
              NavigableSet<Long> cuts = new TreeSet<>(known);
              for (long low : known) {
                cut(expression, low, end(known, low), points, apartAt, cuts);
              }
              return cuts;
            })
        .filter(unused -> !budget.isSpent());
  }

  /// The last position of the piece that starts at `low`.
  long end(NavigableSet<Long> pieces, long low) {
    Long next = pieces.higher(low);
    return next == null ? line.last() : next - 1;
  }

  private Optional<NavigableSet<Long>> startsOf(Expression expression) {
    return starts.getOrDefault(expression, Optional.empty());
  }

  private @Nullable NavigableSet<Long> prove(Expression expression) {
    NavigableSet<Long> shared = new TreeSet<>(Set.of(line.first()));
    for (Expression operand : expression.operands()) {
      Optional<NavigableSet<Long>> own = startsOf(operand);
      if (own.isEmpty()) {
        return null;
      }
      shared.addAll(own.get());
    }
    NavigableSet<Long> cuts = new TreeSet<>(shared);
    for (long low : shared) {
      if (budget.isSpent() || !cutPiece(expression, low, end(shared, low), cuts)) {
        return null;
      }
    }
    for (long low : cuts) {
      if (Double.isNaN(valueAt(expression, low))
          != Double.isNaN(valueAt(expression, end(cuts, low)))) {
        return null;
      }
    }
    budget.keep(cuts.size());
    return budget.isSpent() ? null : cuts;
  }

  /// Adds the cuts within a piece that the operands share, or returns false if that cannot serve.
  private boolean cutPiece(Expression expression, long low, long high, Set<Long> cuts) {
    if (expression.operation() == Operation.SELECT) {
      cut(expression.operand(0), low, high, ZERO, true, cuts);
      return true;
    }
    List<Integer> varying = new ArrayList<>();
    double[] operands = new double[expression.operands().size()];
    for (int i = 0; i < operands.length; i++) {
      operands[i] = valueAt(expression.operand(i), low);
      if (Double.compare(operands[i], valueAt(expression.operand(i), high)) != 0) {
        varying.add(i);
      }
    }
    if (varying.size() != 1) {
      return varying.isEmpty();
    }
    double[] points = turningPoints(expression, varying.getFirst(), operands);
    if (points == null) {
      return false;
    }
    Expression operand = expression.operand(varying.getFirst());
    cut(operand, low, high, points, true, cuts);
    if (canBeUndefinedAtInfinity(expression, operands, varying.getFirst())) {
      cut(operand, low, high, INFINITIES, true, cuts);
    }
    return true;
  }

  /// The values of an operand between which an operation is monotone in it; null if not known.
  private static double @Nullable [] turningPoints(
      Expression expression, int position, double[] operands) {
    return switch (expression.operation()) {
      case CAST, NEGATE, FLOOR, CEILING, TRUNCATE, ROUND_HALF_EVEN, EXP, EXPM1, ATAN, SINH, TANH ->
          NONE;
      case IS_MISSING, ADD, SUBTRACT, MIN, MAX -> NONE;
      case DOT -> Double.isInfinite(expression.parameters()[position]) ? ZERO : NONE;
      case ABS, SIGN, SQRT, LOG, LOG10, COSH -> ZERO;
      case MULTIPLY -> Double.isInfinite(operands[1 - position]) ? ZERO : NONE;
      case DIVIDE -> position == 0 && operands[1] != 0 ? NONE : ZERO;
      case POWER -> position == 0 ? ZERO_AND_ONES : operands[0] > 0 ? NONE : null;
      case LOG1P, ASIN, ACOS -> ZERO_AND_ONES;
      case LESS, LESS_OR_EQUAL, EQUAL -> new double[] {operands[1 - position]};
      case LOOKUP, BUCKET -> expression.keys();
      default -> null;
    };
  }

  /// As for infinity times 0, or less infinity. Cutting always would triple a scaler's pieces.
  private static boolean canBeUndefinedAtInfinity(
      Expression expression, double[] operands, int varying) {
    for (int i = 0; i < operands.length; i++) {
      if (i != varying && (operands[i] == 0 || Double.isInfinite(operands[i]))) {
        return true;
      }
    }
    return expression.operation() == Operation.POWER || expression.operation() == Operation.DOT;
  }

  /// Adds the positions in a monotone piece at which the expression reaches and passes each point.
  private void cut(
      Expression expression, long low, long high, double[] points, boolean apartAt, Set<Long> to) {
    double atLow = valueAt(expression, low);
    double atHigh = valueAt(expression, high);
    double least = Math.min(atLow, atHigh);
    double most = Math.max(atLow, atHigh);
    if (Double.compare(least, most) == 0) {
      return;
    }
    for (double point : Arrays.stream(points).filter(p -> p >= least && p <= most).toArray()) {
      if (budget.isSpent()) {
        return;
      }
      if (point < most) {
        addChange(expression, low, high, value -> value <= point, to);
      }
      // A division tells -0.0 from 0.0.
      if (point == 0 && apartAt && isNegative(least) && !isNegative(most)) {
        addChange(expression, low, high, MonotonePieces::isNegative, to);
      }
      if (point > least && apartAt) {
        addChange(expression, low, high, value -> value < point, to);
      }
    }
    budget.spend(points.length);
  }

  private static boolean isNegative(double value) {
    return Double.compare(value, 0.0) < 0;
  }

  private void addChange(
      Expression expression, long low, long high, DoublePredicate test, Set<Long> to) {
    to.add(line.change(low, high, x -> test.test(valueOf(expression, x))));
  }

  private double valueAt(Expression expression, long position) {
    return valueOf(expression, line.at(position));
  }
}
