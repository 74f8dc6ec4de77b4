package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.pmml.fields.DataType;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.NumberSet;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import dev.cordwood.engine.importer.pmml.fields.Value;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Pairing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// A `RegressionModel`, which in a chain turns the sums of trees into values or probabilities.
final class Regression {
  private final Scope scope;
  private final Document document;
  private final ModelKind kind;
  private final Element model;
  private final Calculator calculator;
  private final String normalization;
  private final Expression one;
  private boolean mayBeMissing;

  Regression(Scope scope, ModelKind kind, Element model) {
    this.scope = scope;
    this.document = scope.document;
    this.kind = kind;
    this.model = model;
    this.calculator = document.values.in(kind.arithmetic());
    this.normalization = model.choice("normalizationMethod", "none");
    this.one = calculator.constant(1);
  }

  Prediction predict(List<Element> tables) {
    if (kind.classifies() ? tables.size() < 2 : tables.size() != 1) {
      throw model.damaged("it has " + tables.size() + " RegressionTable elements");
    }
    Element target = document.dataFields.get(kind.target());
    if (kind.classifies() && target != null && target.choice("optype", "").equals("ordinal")) {
      throw model.unsupported("an ordinal target is not supported");
    }
    List<Expression> margins = tables.stream().map(this::sumOf).toList();
    document.pipeline.beginStep(model.name());
    return kind.classifies() ? classify(tables, margins) : regress(margins.getFirst());
  }

  private Prediction regress(Expression margin) {
    Link link =
        switch (normalization) {
          case "logit", "softmax" -> Link.SIGMOID;
          case "exp" -> Link.EXP;
          default -> Link.IDENTITY;
        };
    List<Expression> margins = List.of(margin);
    return link == Link.IDENTITY
        ? Prediction.ofNumber(inverseLink(margin), mayBeMissing)
        : Prediction.ofNumber(calculator.link(link, margins).getFirst(), mayBeMissing)
            .withEnding(margins, Pairing.NONE, link);
  }

  private Prediction classify(List<Element> tables, List<Expression> byTable) {
    List<String> written =
        tables.stream().map(table -> kind.className(table.required("targetCategory"))).toList();
    List<String> classes = kind.ordered(written);
    if (classes.size() != written.size()) {
      throw model.damaged("a targetCategory has two tables");
    }
    int[] order = classes.stream().mapToInt(written::indexOf).toArray();
    List<Expression> margins = Arrays.stream(order).mapToObj(byTable::get).toList();
    if (normalization.equals("softmax")) {
      return Prediction.ofClasses(classes, calculator.link(Link.SOFTMAX, margins), mayBeMissing)
          .withEnding(margins, Pairing.NONE, Link.SOFTMAX);
    }

    List<Expression> probabilities = probabilitiesOf(byTable);
    Prediction result =
        Prediction.ofClasses(
            classes, Arrays.stream(order).mapToObj(probabilities::get).toList(), mayBeMissing);
    if (classes.size() == 2 && normalization.equals("logit") && byTable.getLast().isConstant()) {
      Expression first = byTable.getFirst();
      Expression ofSecondClass = order[1] == 0 ? first : calculator.apply(Operation.NEGATE, first);
      return result.withEnding(List.of(ofSecondClass), Pairing.NEGATION, Link.SIGMOID);
    }
    return result;
  }

  /// Under most methods the last class gets what is left, whatever its table says.
  private List<Expression> probabilitiesOf(List<Expression> margins) {
    boolean isBinary = margins.size() == 2;
    if (normalization.equals("simplemax")) {
      return shares(margins);
    } else if (!isBinary && normalization.equals("logit")) {
      return shares(calculator.link(Link.SIGMOID, margins));
    } else if (!isBinary && !normalization.equals("none")) {
      throw model.unsupportedChoice("normalizationMethod");
    }
    List<Expression> all = new ArrayList<>(margins.subList(0, margins.size() - 1));
    if (isBinary) {
      Expression p = inverseLink(margins.getFirst());
      all.set(
          0,
          calculator.apply(
              Operation.MAX, calculator.constant(0), calculator.apply(Operation.MIN, p, one)));
    }
    all.add(calculator.subtract(one, calculator.sum(all)));
    if (!mayBeMissing || (isBinary && margins.getLast().isConstant())) {
      return all;
    }
    Expression anyMissing = calculator.isMissing(calculator.sum(margins));
    return all.stream()
        .map(each -> calculator.select(anyMissing, calculator.missing(), each))
        .toList();
  }

  private List<Expression> shares(List<Expression> values) {
    Expression total = calculator.sum(values);
    return values.stream().map(each -> calculator.divide(each, total)).toList();
  }

  private Expression inverseLink(Expression y) {
    return switch (normalization) {
      case "none" -> y;
      case "logit" -> calculator.link(Link.SIGMOID, List.of(y)).getFirst();
      case "loglog" -> expOfMinusExp(calculator.apply(Operation.NEGATE, y));
      case "cloglog" -> calculator.subtract(one, expOfMinusExp(y));
      case "cauchit" ->
          calculator.add(
              calculator.constant(0.5),
              calculator.divide(calculator.apply(Operation.ATAN, y), calculator.constant(Math.PI)));
      default -> throw model.unsupportedChoice("normalizationMethod");
    };
  }

  private Expression expOfMinusExp(Expression y) {
    return calculator.apply(
        Operation.EXP, calculator.apply(Operation.NEGATE, calculator.apply(Operation.EXP, y)));
  }

  private Expression sumOf(Element table) {
    List<Expression> terms = new ArrayList<>();
    for (Element predictor : table.children()) {
      Expression factor = factorOf(predictor);
      double coefficient = predictor.number("coefficient", kind.arithmetic());
      terms.add(
          coefficient == 1
              ? factor
              : calculator.multiply(factor, calculator.constant(coefficient)));
    }
    double intercept = table.number("intercept", 0);
    if (intercept != 0) {
      terms.add(calculator.constant(intercept));
    }
    return calculator.sum(terms);
  }

  private Expression factorOf(Element predictor) {
    return switch (predictor.name()) {
      case "NumericPredictor" -> {
        Expression x = number(predictor, "name");
        double exponent = predictor.number("exponent", 1);
        yield exponent == 1
            ? x
            : calculator.apply(Operation.POWER, x, calculator.constant(exponent));
      }
      case "CategoricalPredictor" -> {
        Value field = scope.input(predictor, "name");
        yield document.logic.isIn(field, NumberSet.of(field.codeOf(predictor, "value")));
      }
      case "PredictorTerm" ->
          predictor.children("FieldRef").stream()
              .map(reference -> number(reference, "field"))
              .reduce(calculator::multiply)
              .orElseThrow(() -> predictor.damaged("it has no FieldRef"));
      default -> throw predictor.unsupportedElement();
    };
  }

  private Expression number(Element user, String attribute) {
    Value field = scope.input(user, attribute);
    document.pipeline.beginStep(model.name());
    mayBeMissing |= field.mayBeMissing();
    return calculator.cast(document.values.cast(field, DataType.DOUBLE, user).expression());
  }
}
