package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.pmml.fields.Element;

/// One model of a `Segmentation`.
///
/// @param element its start, with the attributes
/// @param isUsed 1 for the rows for which its predicate is true
record Segment(Element element, Expression isUsed, ModelResult result) {
  double weight() {
    return element.number("weight", 1);
  }

  Prediction prediction() {
    return result.prediction(null, element);
  }
}
