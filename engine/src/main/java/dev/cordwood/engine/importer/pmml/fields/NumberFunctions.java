package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// The built-in functions of numbers and dates. Arithmetic is done in the widest type of its
/// operands, and the other functions in float64.
public final class NumberFunctions {
  private static final NumberSet ZERO = NumberSet.of(0);
  public static final NumberSet FINITE =
      NumberSet.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY).complement();

  private final Arguments arguments;
  private final Logic logic;
  private final ValueOperations values;
  private final Calculator doubles;

  NumberFunctions(Arguments arguments) {
    this.arguments = arguments;
    this.logic = arguments.document.logic;
    this.values = arguments.document.values;
    this.doubles = values.doubles;
  }

  /// Null for a function of another kind.
  public @Nullable Value apply(String function) {
    return switch (function) {
      case "+" -> arithmetic(Operation.ADD);
      case "-" -> arithmetic(Operation.SUBTRACT);
      case "*" -> arithmetic(Operation.MULTIPLY);
      case "/" -> arithmetic(Operation.DIVIDE);
      case "modulo" -> arithmetic(Operation.REMAINDER);
      case "pow" -> power();
      case "threshold" -> threshold();
      case "hypot" -> hypotenuse();
      case "min" -> aggregate(Operation.MIN, Double.POSITIVE_INFINITY, false);
      case "max" -> aggregate(Operation.MAX, Double.NEGATIVE_INFINITY, false);
      case "sum" -> aggregate(Operation.ADD, 0, false);
      case "product" -> aggregate(Operation.MULTIPLY, 1, false);
      case "avg" -> aggregate(Operation.ADD, 0, true);
      case "abs" -> inOwnType(Operation.ABS);
      case "rint" -> inOwnType(Operation.ROUND_HALF_EVEN);
      case "floor" -> integer(doubles.apply(Operation.FLOOR, only().expression()));
      case "ceil" -> integer(doubles.apply(Operation.CEILING, only().expression()));
      case "round" -> integer(roundHalfUp(doubles, only().expression()));
      case "sqrt" -> real(Operation.SQRT, NumberSet.above(0, true));
      case "ln" -> real(Operation.LOG, NumberSet.above(0, true));
      case "log10" -> real(Operation.LOG10, NumberSet.above(0, true));
      case "ln1p" -> real(Operation.LOG1P, NumberSet.above(-1, true));
      case "sin", "cos", "tan" -> real(named(function), FINITE);
      case "asin", "acos" ->
          real(named(function), NumberSet.above(-1, true).and(NumberSet.below(1, true)));
      case "exp", "expm1", "atan", "sinh", "cosh", "tanh" -> real(named(function), NumberSet.ALL);
      case "dateDaysSinceYear" -> sinceYear(DataType.SECONDS_A_DAY);
      case "dateSecondsSinceYear" -> sinceYear(1);
      case "dateSecondsSinceMidnight" -> sinceMidnight();
      default -> null;
    };
  }

  public static Expression roundHalfUp(Calculator calculator, Expression x) {
    Expression floor = calculator.apply(Operation.FLOOR, x);
    Expression half = calculator.constant(0.5);
    return calculator.add(floor, calculator.lessOrEqual(half, calculator.subtract(x, floor)));
  }

  private static Operation named(String function) {
    return Operation.valueOf(function.toUpperCase(Locale.ROOT));
  }

  /// A missing operand gives a missing result.
  private Value arithmetic(Operation operation) {
    List<Value> operands = widened(arguments.optional(2, 2));
    DataType type = operands.getFirst().type();
    Calculator calculator = values.in(type);
    Expression x = operands.getFirst().expression();
    Expression y = operands.getLast().expression();
    Expression result =
        operation == Operation.REMAINDER
            ? calculator.cast(modulo(x, y))
            : calculator.apply(operation, x, y);
    if (type != DataType.INTEGER) {
      noteUndefined(operation, result, operands);
    } else if (operation == Operation.DIVIDE || operation == Operation.REMAINDER) {
      Expression isPresent = logic.not(logic.isMissing(operands.getFirst()));
      arguments.errorIf(logic.and(isPresent, logic.isIn(operands.getLast(), ZERO)));
      result = calculator.apply(Operation.TRUNCATE, result);
    }
    return number(result, type, operands.stream().anyMatch(Value::mayBeMissing));
  }

  /// The result has the sign of the divisor.
  private Expression modulo(Expression x, Expression y) {
    Expression times = doubles.apply(Operation.FLOOR, doubles.divide(x, y));
    return doubles.subtract(x, doubles.multiply(times, y));
  }

  private Value power() {
    List<Value> operands = widened(arguments.required(2, 2));
    DataType type = operands.getFirst().type();
    Expression exponent = operands.getLast().expression();
    Expression result =
        values.in(type).apply(Operation.POWER, operands.getFirst().expression(), exponent);
    if (type == DataType.INTEGER) {
      arguments.errorIf(logic.isFraction(result, doubles));
    } else if (!exponent.isConstant() || exponent.constant() % 1 != 0) {
      arguments.invalidIf(doubles.isMissing(result));
    }
    return number(result, type, false);
  }

  private Value threshold() {
    List<Value> operands = widened(arguments.required(2, 2));
    Value isAbove =
        values.truth(
            doubles.less(operands.getLast().expression(), operands.getFirst().expression()));
    return isAbove.withType(operands.getFirst().type(), null);
  }

  private Value hypotenuse() {
    List<Expression> squares =
        widened(arguments.required(2, 2)).stream()
            .map(side -> doubles.multiply(side.expression(), side.expression()))
            .toList();
    return values.of(doubles.apply(Operation.SQRT, doubles.sum(squares)), DataType.DOUBLE, false);
  }

  /// Missing arguments are left out, by putting the operation's neutral element in their place.
  private Value aggregate(Operation operation, double neutral, boolean averages) {
    List<Value> operands = widened(arguments.optional(1, Integer.MAX_VALUE));
    DataType type = operands.getFirst().type();
    type = averages && type == DataType.INTEGER ? DataType.DOUBLE : type;
    Calculator steps =
        operation == Operation.MIN || operation == Operation.MAX ? values.in(type) : doubles;
    Expression result =
        operands.stream()
            .map(each -> values.replace(each, logic.isMissing(each), neutral).expression())
            .reduce((x, y) -> steps.apply(operation, x, y))
            .orElseThrow();
    List<Expression> present =
        operands.stream().map(each -> logic.not(logic.isMissing(each))).toList();
    if (averages) {
      result = doubles.divide(result, doubles.sum(present));
    }
    Expression anyPresent = logic.any(present);
    Expression rounded = values.in(type).select(anyPresent, result, doubles.missing());
    return number(rounded, type, !anyPresent.equals(logic.always));
  }

  private Value inOwnType(Operation operation) {
    Value x = only();
    return number(values.in(x.type()).apply(operation, x.expression()), x.type(), false);
  }

  private Value real(Operation operation, NumberSet defined) {
    Value x = only();
    arguments.invalidIf(logic.isIn(x, defined.complement()));
    return values.of(doubles.apply(operation, x.expression()), DataType.DOUBLE, false);
  }

  private Value sinceYear(int unit) {
    List<Value> both = arguments.required(2, 2);
    double year = DataType.INTEGER.parse(arguments.constant(both.getLast()));
    if (!(Math.abs(year) <= 9999)) {
      throw arguments.call.damaged("its second argument is not a year");
    }
    double start = LocalDate.of((int) year, 1, 1).toEpochDay() * (double) DataType.SECONDS_A_DAY;
    Expression seconds = doubles.subtract(secondsOf(both.getFirst()), doubles.constant(start));
    return integer(doubles.apply(Operation.FLOOR, doubles.divide(seconds, doubles.constant(unit))));
  }

  private Value sinceMidnight() {
    Expression seconds = secondsOf(arguments.required(1, 1).getFirst());
    Expression ofDay = modulo(seconds, doubles.constant(DataType.SECONDS_A_DAY));
    return values.of(doubles.apply(Operation.FLOOR, ofDay), DataType.INTEGER, false);
  }

  private Expression secondsOf(Value time) {
    return arguments.cast(time, DataType.DATE_TIME).expression();
  }

  private Value only() {
    return widened(arguments.required(1, 1)).getFirst();
  }

  private List<Value> widened(List<Value> operands) {
    DataType type = operands.stream().map(Value::type).reduce(DataType.INTEGER, DataType::wider);
    DataType shared = type.compareTo(DataType.DOUBLE) > 0 ? DataType.DOUBLE : type;
    return operands.stream().map(each -> arguments.cast(each, shared)).toList();
  }

  /// Marks a NaN that comes from no missing operand. An ordinary constant never makes one, so a
  /// scaler needs no check.
  private void noteUndefined(Operation operation, Expression result, List<Value> operands) {
    NumberSet harmless =
        switch (operation) {
          case ADD, SUBTRACT -> FINITE;
          case MULTIPLY, DIVIDE -> FINITE.minus(ZERO);
          default -> NumberSet.NONE;
        };
    if (operands.stream().noneMatch(each -> each.possible().minus(harmless).isEmpty())) {
      Expression anyMissing = logic.any(operands.stream().map(logic::isMissing).toList());
      arguments.invalidIf(logic.and(doubles.isMissing(result), logic.not(anyMissing)));
    }
  }

  private Value integer(Expression result) {
    return number(result, DataType.INTEGER, false);
  }

  private Value number(Expression result, DataType type, boolean mayBeMissing) {
    Value value = values.of(result, type, mayBeMissing);
    if (type == DataType.INTEGER) {
      arguments.errorIf(logic.isIn(value, ValueOperations.INTEGER_RANGE.complement()));
    }
    return value;
  }
}
