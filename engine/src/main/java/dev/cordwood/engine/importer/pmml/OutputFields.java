package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.pmml.fields.DataType;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Domain;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.NumberFunctions;
import dev.cordwood.engine.importer.pmml.fields.NumberSet;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import dev.cordwood.engine.importer.pmml.fields.Transformations;
import dev.cordwood.engine.importer.pmml.fields.Value;
import dev.cordwood.engine.importer.pmml.fields.ValueOperations;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Evaluates a model's `OutputField`s, for later segments and fields to read.
final class OutputFields {
  private final Scope scope;
  private final Document document;
  private final ValueOperations values;
  private final ModelKind kind;
  private final ModelResult result;
  private final @Nullable Segmentation segmentation;

  OutputFields(
      Scope scope, ModelKind kind, ModelResult result, @Nullable Segmentation segmentation) {
    this.scope = scope;
    this.document = scope.document;
    this.values = document.values;
    this.kind = kind;
    this.result = result;
    this.segmentation = segmentation;
  }

  Value evaluate(Element field) {
    document.pipeline.beginStep(field.name());
    Value value =
        switch (field.choice("feature", "predictedValue")) {
          case "predictedValue" -> predicted(predictionFor(field), field);
          case "probability" -> probability(predictionFor(field), field);
          case "transformedValue", "decision" -> new Transformations(scope).contentOf(field);
          default -> throw field.unsupportedChoice("feature");
        };
    Value typed = values.castAsDeclared(value, field);
    return typed.withDomain(Domain.of(field, typed, document.limits));
  }

  private Prediction predictionFor(Element field) {
    String target = field.optional("targetField");
    if (!field.has("segmentId")) {
      return result.prediction(target, field);
    } else if (segmentation == null) {
      throw field.damaged("it names a segment of a model that has none");
    }
    Segment segment = segmentation.named(field);
    return segment
        .result()
        .prediction(target, field)
        .missingIf(document.logic.not(segment.isUsed()), document);
  }

  private Value predicted(Prediction prediction, Element field) {
    if (!prediction.classifies()) {
      Value number = number(prediction.numbers().getFirst(), prediction);
      WeightedTree own = result.tree();
      // A sum of finite values needs no test for NaN, and so can be folded into the leaves.
      return own != null && own.hasFiniteScores()
          ? number.with(number.expression(), NumberFunctions.FINITE, number.mayBeMissing())
          : number;
    }
    Map<Double, Double> codes = new HashMap<>();
    prediction.classes().forEach(name -> codes.put((double) codes.size(), values.codeOfText(name)));
    NumberSet positions = NumberSet.of(IntStream.range(0, codes.size()).asDoubleStream().toArray());
    Value position =
        values
            .missing(DataType.DOUBLE)
            .with(prediction.winnerPosition(document), positions, prediction.mayBeMissing());
    Value name = values.lookUp(position, codes, Double.NaN, DataType.STRING);
    return field.has("dataType") ? name : values.cast(name, kind.type(), field);
  }

  /// Without a `value`, that of the predicted class.
  private Value probability(Prediction prediction, Element field) {
    if (!prediction.classifies()) {
      throw field.damaged("a regression has no probabilities");
    } else if (!field.has("value")) {
      return number(
          values.doubles.pick(prediction.winnerPosition(document), prediction.numbers()),
          prediction);
    }
    List<String> classes = new ArrayList<>(prediction.classes());
    String name = kind.className(field.required("value"));
    if (!classes.contains(name)) {
      classes.add(name);
    }
    return number(
        prediction.over(classes, document).numbers().get(classes.indexOf(name)), prediction);
  }

  private Value number(Expression x, Prediction prediction) {
    return values.of(
        values.in(kind.arithmetic()).cast(x), kind.arithmetic(), prediction.mayBeMissing());
  }
}
