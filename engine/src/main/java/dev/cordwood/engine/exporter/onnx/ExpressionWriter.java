package dev.cordwood.engine.exporter.onnx;

import static dev.cordwood.engine.exporter.onnx.TensorType.DOUBLE;
import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.exporter.Export;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// The steps before or after the trees as operators. As in the engine, each value is a column of
/// float64, which is rounded after a step that works in float32.
final class ExpressionWriter {
  private final Export export;
  private final GraphWriter graph;
  private final String rows;
  private final String margins;
  private final Map<Expression, String> written = new HashMap<>();

  /// `rows` and `margins` are the matrices that expressions read. Before the trees there are no
  /// margins, and the rows stand in for them.
  ExpressionWriter(Export export, GraphWriter graph, String rows, String margins) {
    this.export = export;
    this.graph = graph;
    this.rows = rows;
    this.margins = margins;
  }

  /// A matrix with a column for each expression.
  String matrixOf(List<Expression> results, TensorType type) {
    for (Expression each : ExpressionGraph.closure(results)) {
      if (!written.containsKey(each)) {
        written.put(each, rounded(write(each), each));
      }
    }
    String matrix = graph.concat(results.stream().map(this::columnOf).toList());
    return type == DOUBLE ? matrix : graph.cast(matrix, type);
  }

  private String write(Expression expression) {
    List<String> operands = expression.operands().stream().map(this::valueOf).toList();
    String x = operands.isEmpty() ? "" : operands.getFirst();
    String y = operands.isEmpty() ? "" : operands.getLast();
    return switch (expression.operation()) {
      case INPUT -> column(rows, expression.index());
      case MARGIN -> column(margins, expression.index());
      case CONSTANT -> number(expression.constant());
      case CAST -> x;
      case NEGATE -> graph.apply("Neg", x);
      case ABS -> graph.apply("Abs", x);
      case FLOOR -> graph.apply("Floor", x);
      case CEILING -> graph.apply("Ceil", x);
      case TRUNCATE ->
          where(graph.apply("Less", x, number(0)), graph.apply("Ceil", x), graph.apply("Floor", x));
      case ROUND_HALF_EVEN -> graph.apply("Round", x);
      case SQRT -> graph.apply("Sqrt", x);
      case EXP -> graph.apply("Exp", x);
      case LOG -> graph.apply("Log", x);
      case ADD -> graph.apply("Add", x, y);
      case SUBTRACT -> graph.apply("Sub", x, y);
      case MULTIPLY -> graph.apply("Mul", x, y);
      case DIVIDE -> graph.apply("Div", x, y);
      case POWER -> graph.apply("Pow", x, y);
      case MIN -> graph.apply("Min", x, y);
      case MAX -> graph.apply("Max", x, y);
      case IS_MISSING -> test("IsNaN", x);
      case LESS -> test("Less", x, y);
      case LESS_OR_EQUAL -> test("LessOrEqual", x, y);
      case EQUAL -> test("Equal", x, y);
      case SELECT -> unlessMissing(x, where(equal(x, number(0)), y, operands.get(1)));
      case BUCKET, LOOKUP, NEAREST -> unlessMissing(x, search(expression, x));
      case DOT -> dot(expression, operands);
      case ARGMAX ->
          position(
              "ArgMax", graph.concat(expression.operands().stream().map(this::columnOf).toList()));
      case PICK, POSITION -> choose(expression.operation(), operands);
      case RANK -> rank(operands, expression.index());
      default ->
          throw export.lacks("the pipeline's operation " + expression.operation() + " in float64");
    };
  }

  private String search(Expression expression, String x) {
    double[] keys = expression.keys();
    double[] parameters = expression.parameters();
    double[] values = Arrays.copyOfRange(parameters, keys.length, parameters.length);
    if (keys.length == 0) {
      return number(values[0]);
    }
    String listed = graph.constant(DOUBLE, keys);
    if (expression.operation() == Operation.NEAREST) {
      String gaps = rounded(graph.apply("Sub", x, listed), expression);
      return position("ArgMin", graph.apply("Abs", gaps));
    }
    if (expression.operation() == Operation.LOOKUP) {
      // The value for other numbers comes last, and so does a column that always matches.
      String matches = graph.concat(List.of(test("Equal", x, listed), spread(number(1))));
      String first = graph.node("ArgMax", matches).with("axis", 1).add();
      return graph.apply("Gather", graph.constant(DOUBLE, values), first);
    }
    String passed = graph.apply("ReduceSum", test("LessOrEqual", listed, x), graph.integers(1));
    return graph.apply(
        "Gather", graph.constant(DOUBLE, values), graph.cast(passed, TensorType.INT64));
  }

  private String dot(Expression expression, List<String> operands) {
    double[] weights = expression.parameters();
    String sum = number(0);
    for (int term = 0; term < weights.length; term++) {
      String product = graph.apply("Mul", operands.get(term), number(weights[term]));
      sum = rounded(graph.apply("Add", sum, product), expression);
    }
    return sum;
  }

  private String choose(Operation operation, List<String> operands) {
    String chosen = number(Double.NaN);
    for (int i = operands.size() - 1; i > 0; i--) {
      String place = number(i - 1);
      chosen =
          operation == Operation.PICK
              ? where(equal(operands.getFirst(), place), operands.get(i), chosen)
              : where(equal(operands.getFirst(), operands.get(i)), place, chosen);
    }
    return chosen;
  }

  private String rank(List<String> operands, int own) {
    String before = number(0);
    for (int i = 0; i < operands.size(); i++) {
      String precedes = test(i < own ? "LessOrEqual" : "Less", operands.get(i), operands.get(own));
      before = graph.apply("Add", before, precedes);
    }
    return before;
  }

  private String position(String operator, String matrix) {
    return graph.cast(graph.node(operator, matrix).with("axis", 1).add(), DOUBLE);
  }

  private String rounded(String value, Expression expression) {
    return expression.precision() == Precision.FLOAT32
        ? graph.cast(graph.cast(value, TensorType.FLOAT), DOUBLE)
        : value;
  }

  private String valueOf(Expression expression) {
    return requireNonNull(written.get(expression));
  }

  /// As [#valueOf], with a cell for each row even if it is constant.
  private String columnOf(Expression expression) {
    return expression.isConstant() ? spread(valueOf(expression)) : valueOf(expression);
  }

  private String spread(String constant) {
    return where(graph.apply("IsNaN", graph.columns(margins, 0, 1)), constant, constant);
  }

  private String column(String matrix, int index) {
    return graph.cast(graph.columns(matrix, index, index + 1), DOUBLE);
  }

  private String unlessMissing(String x, String value) {
    return where(graph.apply("IsNaN", x), x, value);
  }

  private String where(String condition, String ifTrue, String ifFalse) {
    return graph.apply("Where", condition, ifTrue, ifFalse);
  }

  private String equal(String x, String y) {
    return graph.apply("Equal", x, y);
  }

  private String test(String operator, String... operands) {
    return graph.cast(graph.apply(operator, operands), DOUBLE);
  }

  private String number(double value) {
    return graph.constant(DOUBLE, value);
  }
}
