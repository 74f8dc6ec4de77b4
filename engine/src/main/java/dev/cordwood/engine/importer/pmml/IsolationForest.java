package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.pmml.fields.DataType;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import java.util.Map;

/// An `AnomalyDetectionModel` of the type `iforest`.
///
/// Its `MiningModel` gives a row's mean path length h. The anomaly score is 2^(-h / c), where c is
/// the length to be expected in a tree of `sampleDataSize` rows (Liu, Ting and Zhou, 2008).
final class IsolationForest {
  /// To as many digits as the standard uses.
  private static final double EULERS_CONSTANT = 0.57721566;

  private IsolationForest() {}

  /// Reads the `MiningModel`, whose start was the last thing read.
  static ModelResult read(Scope scope, ModelKind kind, Element model, Element ensemble) {
    double rows = model.number("sampleDataSize", DataType.DOUBLE);
    if (rows < 2 || Double.isInfinite(rows)) {
      throw model.damaged("its sampleDataSize must be a number of 2 or more");
    }
    double expectedLength = 2 * (Math.log(rows - 1) + EULERS_CONSTANT) - 2 * (rows - 1) / rows;

    Document document = scope.document;
    Scope inner = scope.inner(document.logic.always, true, false);
    ModelResult result = new ModelParser(inner, kind, ensemble, 0).read();
    Prediction length = result.prediction(null, ensemble);
    if (length.classifies()) {
      throw ensemble.damaged("it gives classes, and not the lengths of paths");
    }

    document.pipeline.beginStep(model.name());
    Calculator doubles = document.values.doubles;
    Expression exponent =
        doubles.multiply(
            length.numbers().getFirst(), doubles.constant(-Math.log(2) / expectedLength));
    Prediction score =
        Prediction.ofNumber(doubles.apply(Operation.EXP, exponent), length.mayBeMissing());
    return ModelResult.of(Map.of(kind.target(), score), Map.of());
  }
}
