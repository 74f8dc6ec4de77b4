package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.onnx.TensorCell.Choice;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.importer.onnx.TensorCell.Decimal;
import dev.cordwood.engine.importer.onnx.TensorCell.Text;
import dev.cordwood.engine.importer.onnx.TensorCell.Whole;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// Operators that look labels up in a table.
final class Encoders {
  private static final String UNUSED = "_Unused";

  /// Which of two equal keys counts differs between the runtime's operators.
  private static final BinaryOperator<Double> FIRST_WINS = Math::min;

  private static final BinaryOperator<Double> LAST_WINS = Math::max;

  private Encoders() {}

  /// Adds an axis of categories. Fractions are truncated first.
  static Tensor oneHotEncoder(Call call) {
    boolean isText = call.input().type() == ElementType.STRING;
    Tensor x = isText ? call.input() : Casts.to(ElementType.INT64, call.input(), call);
    List<Constant> categories = call.constants(isText ? "cats_strings" : "cats_int64s");
    if (categories.isEmpty()) {
      throw Refusal.damaged("it has no categories of its input's type");
    }
    Map<Constant, Double> positions = positionsOf(categories, LAST_WINS);
    Calculator math = call.cells.floats;
    boolean allowsUnknown = call.operator.integer("zeros", 1) != 0;
    return spread(
        ElementType.FLOAT,
        x,
        x.shape().rank(),
        categories.size(),
        call,
        cell -> {
          Expression position = call.cells.encode(cell, positions, -1);
          Expression fails =
              allowsUnknown
                  ? math.constant(0)
                  : call.refuseIf(
                      math.less(position, math.constant(0)), "is missing or an unknown category");
          return i ->
              CellExpressions.of(
                  ElementType.FLOAT,
                  math.select(fails, math.missing(), math.equal(position, math.constant(i))));
        });
  }

  static Tensor oneHot(Call call) {
    Tensor x = Casts.to(ElementType.INT64, call.input(), call);
    int depth = Limits.check(call.integer(1), GraphBudget.MAX_TENSOR_CELLS, "categories");
    Tensor values = call.input(2);
    Operator.requireCount("values", values.cells().size(), 2);
    Calculator math = call.cells.floats;
    return spread(
        values.type(),
        x,
        Shape.position(call.operator.integer("axis", -1), x.shape().rank() + 1),
        depth,
        call,
        cell -> {
          Expression index = call.cells.number(cell);
          return i -> {
            Expression isHot =
                math.add(
                    math.equal(index, math.constant(i)),
                    math.equal(index, math.constant(i - depth)));
            return call.cells.either(
                values.type(), isHot, values.cells().getLast(), values.cells().getFirst());
          };
        });
  }

  static Tensor labelEncoder(Call call) {
    if (call.operator.has("classes_strings")) {
      List<Constant> classes = call.constants("classes_strings");
      List<Constant> numbers =
          LongStream.range(0, classes.size()).<Constant>mapToObj(Whole::new).toList();
      return betweenTextAndIntegers(classes, numbers, call);
    }
    Tensor keys = Casts.to(call.input().type(), listed("keys", call), call);
    Tensor values = listed("values", call);
    Operator.requireCount("its list of values", values.cells().size(), keys.cells().size());
    Map<Constant, Double> positions = positionsOf(keys.constants(), FIRST_WINS);
    if (!call.graph.versions.encodesNanLabels()) {
      positions.remove(new Decimal(Double.NaN));
    }
    return mapped(positions, values.type(), values.constants(), call);
  }

  static Tensor categoryMapper(Call call) {
    return betweenTextAndIntegers(
        call.constants("cats_strings"), call.constants("cats_int64s"), call);
  }

  /// Maps either way, by the type of the input.
  private static Tensor betweenTextAndIntegers(
      List<Constant> texts, List<Constant> integers, Call call) {
    Operator.requireCount("its list of integers", integers.size(), texts.size());
    return call.input().type() == ElementType.STRING
        ? mapped(positionsOf(texts, LAST_WINS), ElementType.INT64, integers, call)
        : mapped(positionsOf(integers, LAST_WINS), ElementType.STRING, texts, call);
  }

  /// `positions` has the place of each key's value.
  private static Tensor mapped(
      Map<Constant, Double> positions, ElementType type, List<Constant> values, Call call) {

    List<Constant> options =
        Stream.concat(values.stream(), Stream.of(defaultOf(type, call))).toList();

    return call.map(
        type,
        call.input(),
        cell -> {
          if (!(cell instanceof Choice choice)) {
            return CellExpressions.choice(
                call.cells.encode(cell, positions, values.size()), options);
          }
          call.budget.keep(choice.options().size());
          return new Choice(
              choice.position(),
              choice.options().stream()
                  .map(
                      key ->
                          positions.getOrDefault(
                              CellExpressions.keyOf(key), (double) values.size()))
                  .map(position -> options.get(position.intValue()))
                  .toList());
        });
  }

  private static Constant defaultOf(ElementType type, Call call) {
    List<Constant> given = call.constants("default_tensor");
    if (!given.isEmpty()) {
      return given.getFirst();
    } else if (type == ElementType.STRING) {
      return new Text(call.operator.text("default_string", UNUSED));
    }
    return type.isFloating()
        ? new Decimal(call.operator.number("default_float", -0.0))
        : new Whole(call.operator.integer("default_int64", -1));
  }

  private static Tensor listed(String prefix, Call call) {
    for (String suffix : List.of("_strings", "_int64s", "_floats", "_tensor")) {
      if (call.operator.has(prefix + suffix)) {
        return call.operator.tensor(prefix + suffix, call.budget);
      }
    }
    throw Refusal.damaged("it has no " + prefix);
  }

  /// In the order of the keys, which so becomes that of a column's labels.
  private static Map<Constant, Double> positionsOf(
      List<Constant> keys, BinaryOperator<Double> ofTwins) {
    Map<Constant, Double> positions = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      positions.merge(CellExpressions.keyOf(keys.get(i)), (double) i, ofTwins);
    }
    return positions;
  }

  /// Turns each cell into `count` cells, on a new axis.
  private static Tensor spread(
      ElementType type,
      Tensor x,
      int axis,
      int count,
      Call call,
      Function<TensorCell, IntFunction<TensorCell>> function) {
    return call.along(
        type,
        x.withShape(x.shape().replacing(axis, axis, Shape.constant(1))),
        axis,
        Shape.constant(count),
        line -> IntStream.range(0, count).mapToObj(function.apply(line.getFirst())).toList());
  }
}
