package dev.cordwood.engine.importer.pmml.fields;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/// Evaluates PMML's expression elements in a [Scope].
public final class Transformations {
  private static final Set<String> NOT_EXPRESSIONS =
      Set.of("Value", "Interval", "ParameterField", "Decisions");

  private final Scope scope;
  private final Document document;
  private final Logic logic;
  private final ValueOperations values;
  private final Calculator doubles;

  public Transformations(Scope scope) {
    this.scope = scope;
    this.document = scope.document;
    this.logic = document.logic;
    this.values = document.values;
    this.doubles = values.doubles;
  }

  Value derive(Element field) {
    document.pipeline.beginStep(field.name());
    Value value = contentOf(field);
    return value.withDomain(Domain.of(field, value, document.limits));
  }

  /// The one expression in a field or a function, in the type that this declares.
  public Value contentOf(Element holder) {
    for (Element child : holder.children()) {
      if (!NOT_EXPRESSIONS.contains(child.name())) {
        return values.castAsDeclared(evaluate(child), holder);
      }
    }
    throw holder.damaged("it has no expression");
  }

  public Value evaluate(Element expression) {
    return document.limits.nested(
        () ->
            switch (expression.name()) {
              case "Constant" -> constant(expression);
              case "FieldRef" -> withMissingMapped(scope.field(expression, "field"), expression);
              case "NormContinuous" -> interpolate(expression);
              case "NormDiscrete" -> withMissingMapped(indicate(expression), expression);
              case "Discretize" -> discretize(expression);
              case "MapValues" -> mapValues(expression);
              case "Apply" -> new Apply(scope, expression).result();
              default -> throw expression.unsupportedElement();
            });
  }

  private Value constant(Element constant) {
    DataType type = DataType.of(constant, DataType.guess(constant.text()));
    return values.literal(constant.flag("missing", false) ? null : constant.text(), type, constant);
  }

  private Value withMissingMapped(Value value, Element expression) {
    String replacement = expression.optional("mapMissingTo");
    return values.orElse(value, values.literal(replacement, value.type(), expression), expression);
  }

  private Value indicate(Element norm) {
    Value field = scope.field(norm, "field");
    Map<Double, Double> table = Map.of(field.codeOf(norm, "value"), 1.0);
    return values.lookUp(field, table, 0, DataType.FLOAT).withType(DataType.DOUBLE, null);
  }

  /// Draws lines between the points of a `NormContinuous`.
  private Value interpolate(Element norm) {
    Value field = values.cast(scope.field(norm, "field"), DataType.DOUBLE, norm);
    List<Element> points = norm.children("LinearNorm");
    double[] from = points.stream().mapToDouble(at -> at.number("orig", DataType.DOUBLE)).toArray();
    double[] to = points.stream().mapToDouble(at -> at.number("norm", DataType.DOUBLE)).toArray();
    if (from.length < 2 || IntStream.range(1, from.length).anyMatch(i -> from[i] <= from[i - 1])) {
      throw norm.damaged("it needs two or more LinearNorm elements, in ascending order");
    }
    int last = from.length - 1;
    Expression x = field.expression();
    Expression line = line(x, from, to, last - 1);
    for (int piece = last - 2; piece >= 0; piece--) {
      Expression isWithin = doubles.lessOrEqual(x, doubles.constant(from[piece + 1]));
      line = doubles.select(isWithin, line(x, from, to, piece), line);
    }
    Value result = withMissingMapped(field.with(line, NumberSet.ALL, field.mayBeMissing()), norm);
    Expression isBelow = logic.isIn(field, NumberSet.below(from[0], false));
    Expression isAbove = logic.isIn(field, NumberSet.above(from[last], false));
    return switch (norm.choice("outliers", "asIs")) {
      case "asIs" -> result;
      case "asMissingValues" -> values.replace(result, logic.or(isBelow, isAbove), Double.NaN);
      case "asExtremeValues" ->
          values.replace(values.replace(result, isBelow, to[0]), isAbove, to[last]);
      default -> throw norm.unsupportedChoice("outliers");
    };
  }

  private Expression line(Expression x, double[] from, double[] to, int piece) {
    Expression share =
        doubles.divide(
            doubles.subtract(x, doubles.constant(from[piece])),
            doubles.constant(from[piece + 1] - from[piece]));
    return doubles.add(
        doubles.multiply(share, doubles.constant(to[piece + 1] - to[piece])),
        doubles.constant(to[piece]));
  }

  /// Finds the number of the first bin that holds the value, and looks that up.
  private Value discretize(Element discretize) {
    Value field = values.cast(scope.field(discretize, "field"), DataType.DOUBLE, discretize);
    List<Element> bins = discretize.children("DiscretizeBin");
    document.limits.countSetSteps(4L * bins.size() * bins.size());
    List<NumberSet> ranges =
        bins.stream().map(bin -> NumberSet.ofInterval(bin.child("Interval"))).toList();
    double[] edges =
        ranges.stream()
            .flatMapToDouble(each -> Arrays.stream(each.edges()))
            .sorted()
            .distinct()
            .toArray();
    double[] numbers = new double[edges.length + 1];
    for (int i = 0; i < numbers.length; i++) {
      double least = i == 0 ? Double.NEGATIVE_INFINITY : edges[i - 1];
      int bin = 0;
      while (bin < bins.size() && !ranges.get(bin).contains(least)) {
        bin++;
      }
      numbers[i] = bin;
    }
    Map<Double, String> results = new HashMap<>();
    for (int bin = 0; bin < bins.size(); bin++) {
      results.put((double) bin, bins.get(bin).required("binValue"));
    }
    Expression number = values.in(DataType.FLOAT).bucket(field.expression(), edges, numbers);
    return lookUp(
        field.with(number, NumberSet.of(numbers), field.mayBeMissing()), results, discretize);
  }

  /// Joins the columns into one key. Each is a digit: the number of its value in the table.
  private Value mapValues(Element map) {
    List<Element> pairs = map.children("FieldColumnPair");
    if (pairs.isEmpty() || !map.children("TableLocator").isEmpty()) {
      throw map.unsupported("it needs a FieldColumnPair and an InlineTable");
    }
    List<Element> rows = map.child("InlineTable").children("row");
    document.limits.countSetSteps(100L * pairs.size() * rows.size());
    double[] keys = new double[rows.size()];
    Value key = null;
    double unit = 1;
    for (Element pair : pairs) {
      Value field = scope.field(pair, "field");
      Map<Double, Double> digits = new HashMap<>();
      for (int row = 0; row < keys.length; row++) {
        double code = field.codeOf(cell(rows.get(row), pair, "column")) + 0.0;
        digits.putIfAbsent(code, (digits.size() + 1) * unit);
        keys[row] += pairs.size() == 1 ? code : requireNonNull(digits.get(code));
      }
      Value part = pairs.size() == 1 ? field : values.lookUp(field, digits, 0, DataType.DOUBLE);
      key = key == null ? part : sum(key, part);
      unit *= digits.size() + 1;
      if (unit > 0x1p53) {
        throw map.unsupported("its columns have too many combinations of values");
      }
    }
    Map<Double, String> results = new HashMap<>();
    for (int row = 0; row < keys.length; row++) {
      results.putIfAbsent(keys[row], cell(rows.get(row), map, "outputColumn"));
    }
    return lookUp(requireNonNull(key), results, map);
  }

  private Value sum(Value x, Value y) {
    Expression sum = doubles.add(x.expression(), y.expression());
    return values.failingIf(
        x.with(sum, NumberSet.ALL, x.mayBeMissing() || y.mayBeMissing()), y.fails());
  }

  private static String cell(Element row, Element user, String attribute) {
    return row.child(XmlCursor.withoutPrefix(user.required(attribute))).text();
  }

  /// With the `dataType`, `defaultValue` and `mapMissingTo` of a `Discretize` or `MapValues`.
  private Value lookUp(Value key, Map<Double, String> results, Element expression) {
    DataType type = DataType.of(expression, DataType.STRING);
    Value kind = values.missing(type);
    Map<Double, Double> table = new HashMap<>();
    results.forEach((each, text) -> table.put(each, kind.codeOf(text)));
    if (table.containsValue(Double.NaN)) {
      results.values().forEach(text -> values.literal(text, type, expression));
    }
    Value otherwise = values.literal(expression.optional("defaultValue"), type, expression);
    Value found = values.lookUp(key, table, otherwise.expression().constant(), type);
    Value ifMissing = values.literal(expression.optional("mapMissingTo"), type, expression);
    if (ifMissing.mayBeMissing()) {
      return found;
    }
    Value mapped = values.replace(found, logic.isMissing(key), ifMissing.expression().constant());
    return otherwise.mayBeMissing() || table.containsValue(Double.NaN)
        ? mapped
        : mapped.with(mapped.expression(), mapped.possible(), false);
  }
}
