package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/// The built-in functions that compare values or combine truth values.
final class TestFunctions {
  private static final int ANY = Integer.MAX_VALUE;

  private final Arguments arguments;
  private final Logic logic;
  private final ValueOperations values;

  TestFunctions(Arguments arguments) {
    this.arguments = arguments;
    this.logic = arguments.document.logic;
    this.values = arguments.document.values;
  }

  /// Null for a function of another kind.
  @Nullable Value apply(String function) {
    Expression test =
        switch (function) {
          case "isMissing" -> logic.isMissing(only());
          case "isNotMissing" -> logic.not(logic.isMissing(only()));
          case "isValid" -> logic.isIn(only(), validOf(only()));
          case "isNotValid" -> logic.isIn(only(), validOf(only()).complement());
          case "equal", "notEqual", "lessThan", "lessOrEqual", "greaterThan", "greaterOrEqual" ->
              compare(function);
          case "isIn" -> isIn();
          case "isNotIn" -> logic.not(isIn());
          case "and" -> truths(2, ANY).stream().reduce(logic.always, logic::and);
          case "or" -> logic.any(truths(2, ANY));
          case "not" -> logic.not(truths(1, 1).getFirst());
          default -> null;
        };
    return test == null ? null : values.truth(test);
  }

  private Value only() {
    return arguments.optional(1, 1).getFirst();
  }

  private static NumberSet validOf(Value value) {
    return value.domain() == null ? NumberSet.ALL : value.domain().valid();
  }

  private List<Expression> truths(int least, int most) {
    return arguments.required(least, most).stream()
        .map(each -> logic.isIn(arguments.cast(each, DataType.BOOLEAN), NumberSet.ONE))
        .toList();
  }

  private Expression compare(String operator) {
    List<Value> both = arguments.required(2, 2);
    Value x = both.getFirst();
    Value y = inTypeOf(x, both.getLast());
    if (isKnown(y)) {
      return logic.isIn(x, Predicates.satisfying(x, operator, codeIn(x, y), arguments.call));
    } else if (operator.equals("equal") || operator.equals("notEqual")) {
      return operator.equals("equal") ? equal(x, y) : logic.not(equal(x, y));
    } else if (x.isText()) {
      throw arguments.call.unsupported("two fields of text cannot be compared by their order");
    }
    boolean isReversed = operator.startsWith("greater");
    return values.doubles.apply(
        operator.endsWith("Than") ? Operation.LESS : Operation.LESS_OR_EQUAL,
        (isReversed ? y : x).expression(),
        (isReversed ? x : y).expression());
  }

  /// Here a missing value equals another.
  private Expression isIn() {
    List<Value> all = arguments.optional(2, ANY);
    Value x = all.getFirst();
    DoubleStream.Builder members = DoubleStream.builder();
    Expression found = logic.never;
    for (Value given : all.subList(1, all.size())) {
      Value y = inTypeOf(x, given);
      if (isKnown(y)) {
        members.add(codeIn(x, y));
      } else {
        Expression bothMissing = logic.and(logic.isMissing(x), logic.isMissing(y));
        found = logic.any(List.of(found, bothMissing, equal(x, y)));
      }
    }
    return logic.or(found, logic.isIn(x, NumberSet.of(members.build().toArray())));
  }

  private Expression equal(Value x, Value y) {
    List<Value> both = x.isText() ? values.alike(x, y, arguments.call) : List.of(x, y);
    return values.doubles.equal(both.getFirst().expression(), both.getLast().expression());
  }

  /// The first operand's type decides, so the float 0.1 equals the double 0.1.
  private Value inTypeOf(Value x, Value y) {
    DataType type =
        x.type() == DataType.INTEGER || x.type() == DataType.BOOLEAN ? DataType.DOUBLE : x.type();
    return arguments.cast(y, type);
  }

  private static boolean isKnown(Value value) {
    return value.expression().isConstant() && !value.possible().isEmpty();
  }

  private static double codeIn(Value x, Value constant) {
    double code = constant.expression().constant();
    return x.isText() ? x.codeOf(constant.textOf(code)) : code;
  }
}
