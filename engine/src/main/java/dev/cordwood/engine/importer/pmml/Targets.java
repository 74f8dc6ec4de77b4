package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.NumberFunctions;
import java.util.List;
import java.util.stream.Stream;

/// Applies a `Target`: its bounds, scaling and rounding, and what stands in for a missing result.
final class Targets {
  private final Document document;
  private final ModelKind kind;
  private final Calculator calculator;

  Targets(Document document, ModelKind kind) {
    this.document = document;
    this.kind = kind;
    this.calculator = document.values.in(kind.arithmetic());
  }

  Prediction apply(Element target, Prediction given) {
    document.pipeline.beginStep(target.name());
    Prediction filled = withDefaults(target, given);
    return given.classifies() ? filled : rescale(target, filled);
  }

  private Prediction withDefaults(Element target, Prediction given) {
    String attribute = given.classifies() ? "priorProbability" : "defaultValue";
    List<Element> defaults =
        target.children("TargetValue").stream().filter(each -> each.has(attribute)).toList();
    if (defaults.isEmpty() || !given.mayBeMissing()) {
      return given;
    }
    List<Expression> numbers =
        defaults.stream().map(each -> calculator.constant(each.number(attribute, 0))).toList();
    if (!given.classifies()) {
      return Prediction.ofNumber(
          calculator.orElse(given.numbers().getFirst(), numbers.getFirst()), false);
    }

    List<String> names =
        defaults.stream().map(each -> kind.className(each.required("value"))).toList();
    List<String> classes =
        kind.ordered(Stream.concat(given.classes().stream(), names.stream()).toList());
    Prediction chosen =
        Prediction.ofClasses(names, numbers, false)
            .over(classes, document)
            .where(given.isMissing(document), given.over(classes, document), document);
    return Prediction.ofClasses(classes, chosen.numbers(), false).withWinner(chosen.winner());
  }

  /// Whether some target has a result where its model has none.
  static boolean hasDefaults(Element targets) {
    return targets.children().stream()
        .flatMap(target -> target.children().stream())
        .anyMatch(value -> value.has("defaultValue") || value.has("priorProbability"));
  }

  private Prediction rescale(Element target, Prediction given) {
    Expression y = given.numbers().getFirst();
    y =
        step(
            Operation.MAX,
            y,
            target.number("min", Double.NEGATIVE_INFINITY),
            Double.NEGATIVE_INFINITY);
    y =
        step(
            Operation.MIN,
            y,
            target.number("max", Double.POSITIVE_INFINITY),
            Double.POSITIVE_INFINITY);
    y = step(Operation.MULTIPLY, y, target.number("rescaleFactor", 1), 1);
    y = step(Operation.ADD, y, target.number("rescaleConstant", 0), 0);
    y =
        switch (target.choice("castInteger", "")) {
          case "" -> y;
          case "round" -> NumberFunctions.roundHalfUp(calculator, y);
          case "ceiling" -> calculator.apply(Operation.CEILING, y);
          case "floor" -> calculator.apply(Operation.FLOOR, y);
          default -> throw target.unsupportedChoice("castInteger");
        };
    return y.equals(given.numbers().getFirst())
        ? given
        : Prediction.ofNumber(y, given.mayBeMissing());
  }

  private Expression step(Operation operation, Expression y, double operand, double neutral) {
    return operand == neutral ? y : calculator.apply(operation, y, calculator.constant(operand));
  }
}
