package dev.cordwood.engine.importer.pmml.fields;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.pipeline.PipelineBuilder;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/// Makes, converts and chooses among [Value]s.
public final class ValueOperations {
  /// JPMML's integers have 32 bits.
  static final NumberSet INTEGER_RANGE =
      NumberSet.above(Integer.MIN_VALUE, true).and(NumberSet.below(Integer.MAX_VALUE, true));

  /// Making a table's entry takes about as long as this many comparisons.
  private static final int STEPS_PER_ENTRY = 200;

  public final Calculator doubles;

  private final PipelineBuilder pipeline;
  private final Logic logic;
  private final PmmlLimits limits;
  private final TextCodes documentLabels = TextCodes.ofDocument();
  private final TextCodes integerLabels = TextCodes.ofIntegers();

  ValueOperations(PipelineBuilder pipeline, Logic logic, PmmlLimits limits) {
    this.pipeline = pipeline;
    this.logic = logic;
    this.limits = limits;
    this.doubles = pipeline.in(Precision.FLOAT64);
  }

  public Calculator in(DataType type) {
    return pipeline.in(type.precision());
  }

  /// Any value of a type. Text has the document's own labels.
  public Value of(Expression expression, DataType type, boolean mayBeMissing) {
    NumberSet possible =
        expression.isConstant()
            ? NumberSet.of(expression.constant())
            : type == DataType.BOOLEAN ? NumberSet.ZERO_AND_ONE : NumberSet.ALL;
    TextCodes labels = type == DataType.STRING ? documentLabels : null;
    return new Value(expression, type, labels, possible, mayBeMissing, logic.never, null);
  }

  Value truth(Expression test) {
    return of(test, DataType.BOOLEAN, false);
  }

  public Value missing(DataType type) {
    return of(doubles.missing(), type, true);
  }

  /// The constant that some text in an element stands for; missing if there is no text.
  Value literal(@Nullable String text, DataType type, Element place) {
    if (text == null || (type != DataType.STRING && text.strip().matches("(NaN)?"))) {
      return missing(type);
    }
    double code = missing(type).codeOf(text);
    if (Double.isNaN(code)) {
      throw place.damaged(Refusal.quote(text) + " is not of type " + type);
    }
    return of(doubles.constant(code), type, false);
  }

  public Value failingIf(Value value, Expression test) {
    return value.withFails(logic.or(value.fails(), test));
  }

  /// The same value with a number or code in its place for some rows. NaN makes it missing.
  public Value replace(Value value, Expression test, double replacement) {
    if (test.equals(logic.never)) {
      return value;
    }
    Calculator calculator = pipeline.in(value.precision());
    return value.with(
        calculator.select(test, calculator.constant(replacement), value.expression()),
        value.possible().or(NumberSet.of(replacement)),
        value.mayBeMissing() || Double.isNaN(replacement));
  }

  /// The value, or the replacement where it is missing.
  public Value orElse(Value value, Value replacement, Element place) {
    if (!value.mayBeMissing() || replacement.possible().isEmpty()) {
      return value;
    }
    Value filled = choose(logic.isMissing(value), replacement, value, place);
    return filled
        .with(filled.expression(), filled.possible(), replacement.mayBeMissing())
        .withFails(value.fails());
  }

  /// Only the chosen value's failure counts.
  public Value choose(Expression test, Value ifTrue, Value ifFalse, Element place) {
    if (test.isConstant()) {
      return test.constant() == 1 ? ifTrue : ifFalse;
    }
    List<Value> both = alike(ifTrue, ifFalse, place);
    Value first = both.getFirst();
    Value second = both.getLast();
    return first
        .withType(first.type(), first.labels())
        .with(
            pipeline.in(first.precision()).select(test, first.expression(), second.expression()),
            first.possible().or(second.possible()),
            first.mayBeMissing() || second.mayBeMissing())
        .withFails(
            logic.or(logic.and(test, first.fails()), logic.and(logic.not(test), second.fails())));
  }

  /// Both values in one type, and with the same codes if that is text.
  List<Value> alike(Value x, Value y, Element place) {
    DataType type =
        x.possible().isEmpty()
            ? y.type()
            : y.possible().isEmpty() ? x.type() : x.type().wider(y.type());
    Value first = cast(x, type, place);
    Value second = cast(y, type, place);
    if (Objects.equals(first.labels(), second.labels())) {
      return List.of(first, second);
    }
    TextCodes shared =
        !first.possible().isListed()
            ? first.labels()
            : second.possible().isListed() ? documentLabels : second.labels();
    return List.of(relabel(first, requireNonNull(shared), place), relabel(second, shared, place));
  }

  /// The value in the type that an element declares, if it declares one.
  public Value castAsDeclared(Value value, Element declaration) {
    return cast(value, DataType.of(declaration, value.type()), declaration);
  }

  /// It fails for what the type cannot hold, such as a fraction as an integer.
  public Value cast(Value value, DataType type, Element place) {
    if (value.type() == type) {
      return value;
    } else if (value.possible().isEmpty()) {
      return failingIf(missing(type), value.fails());
    } else if (value.isText()) {
      return castNumber(mapEach(value, type, code -> type.parse(value.textOf(code)), place), type);
    } else if (value.type().isTime() != type.isTime()) {
      throw place.unsupported("a cast from " + value.type() + " to " + type + " is not supported");
    } else if (type != DataType.STRING) {
      return castNumber(value, type);
    }
    return value.type() == DataType.INTEGER
        ? value.withType(type, integerLabels)
        : relabel(value, documentLabels, place);
  }

  /// Works a function out for each label or number that a value can be. It fails where the function
  /// gives NaN. A function to text gives codes from [#codeOfText].
  Value mapEach(Value value, DataType type, DoubleUnaryOperator function, Element place) {
    if (!value.possible().isListed()) {
      throw place.unsupported(
          "it works on text that may be anything; list its field's valid values, and have the"
              + " MiningField refuse or replace all others");
    }
    Map<Double, Double> table = new HashMap<>();
    DoubleStream.Builder undefined = DoubleStream.builder();
    for (double key : value.possible().members()) {
      double result = function.applyAsDouble(key);
      table.put(key, result);
      if (Double.isNaN(result)) {
        undefined.add(key);
      }
    }
    Value mapped = lookUp(value, table, Double.NaN, type);
    return failingIf(
        mapped.with(mapped.expression(), mapped.possible(), value.mayBeMissing()),
        logic.isIn(value, NumberSet.of(undefined.build().toArray())));
  }

  public double codeOfText(String text) {
    return documentLabels.code(text);
  }

  /// The table's entry for a key, or else `otherwise`. A missing key gives a missing value.
  public Value lookUp(Value key, Map<Double, Double> table, double otherwise, DataType type) {
    limits.countSetSteps((long) STEPS_PER_ENTRY * table.size());
    NumberSet keys = NumberSet.of(table.keySet().stream().mapToDouble(each -> each).toArray());
    DoubleStream others =
        key.possible().minus(keys).isEmpty() ? DoubleStream.empty() : DoubleStream.of(otherwise);
    double[] results =
        DoubleStream.concat(table.values().stream().mapToDouble(each -> each), others).toArray();
    Value kind = missing(type);
    return kind.with(
            pipeline.in(kind.precision()).lookUp(key.expression(), table, otherwise),
            NumberSet.of(results),
            key.mayBeMissing() || Arrays.stream(results).anyMatch(Double::isNaN))
        .withFails(key.fails());
  }

  private Value castNumber(Value value, DataType type) {
    Expression x = value.expression();
    Value cast = value.withType(type, null);
    return switch (type) {
      case FLOAT -> rounded(cast, in(type).cast(x), number -> (float) number);
      case DATE -> {
        Expression day = doubles.constant(DataType.SECONDS_A_DAY);
        Expression days = doubles.apply(Operation.FLOOR, doubles.divide(x, day));
        yield cast.with(doubles.multiply(days, day), NumberSet.ALL, value.mayBeMissing());
      }
      case INTEGER, BOOLEAN -> failingIf(cast, isNotOf(type, value));
      default -> cast;
    };
  }

  /// Whether a number lies outside a type.
  Expression isNotOf(DataType type, Value value) {
    if (type == DataType.BOOLEAN) {
      return logic.isIn(value, NumberSet.ZERO_AND_ONE.complement());
    } else if (type != DataType.INTEGER) {
      return logic.never;
    }
    boolean isWhole =
        value.possible().isListed()
            && Arrays.stream(value.possible().members()).allMatch(member -> member % 1 == 0);
    return logic.or(
        logic.isIn(value, INTEGER_RANGE.complement()),
        isWhole ? logic.never : logic.isFraction(value.expression(), doubles));
  }

  private static Value rounded(Value value, Expression result, DoubleUnaryOperator rounding) {
    NumberSet possible =
        value.possible().isListed()
            ? NumberSet.of(Arrays.stream(value.possible().members()).map(rounding).toArray())
            : NumberSet.ALL;
    return value.with(result, possible, value.mayBeMissing());
  }

  private Value relabel(Value value, TextCodes labels, Element place) {
    return labels.equals(value.labels())
        ? value
        : mapEach(
                value,
                labels.precision() == Precision.FLOAT32 ? DataType.FLOAT : DataType.DOUBLE,
                code -> labels.code(value.textOf(code)),
                place)
            .withType(DataType.STRING, labels);
  }
}
