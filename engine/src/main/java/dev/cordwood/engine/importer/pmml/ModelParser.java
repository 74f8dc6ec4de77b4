package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.MiningFields;
import dev.cordwood.engine.importer.pmml.fields.PmmlLimits;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import dev.cordwood.engine.importer.pmml.fields.Value;
import dev.cordwood.engine.importer.pmml.fields.XmlCursor;
import dev.cordwood.engine.model.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Reads one model element: its schema and fields, its body, and then its targets and outputs.
final class ModelParser {
  private static final Map<String, String> BODIES =
      Map.ofEntries(
          Map.entry("TreeModel", "Node"),
          Map.entry("MiningModel", "Segmentation"),
          Map.entry("RegressionModel", "RegressionTable"),
          Map.entry("AnomalyDetectionModel", "MiningModel"));

  private final Document document;
  private final XmlCursor xml;
  private final Element model;
  private final int round;
  private final Scope scope;
  private final List<String> targetNames = new ArrayList<>();
  private final List<Element> tables = new ArrayList<>();
  private final List<Element> targets = new ArrayList<>();
  private final List<Element> outputs = new ArrayList<>();
  private ModelKind kind;
  private @Nullable Segmentation segmentation;
  private @Nullable ModelResult body;

  /// `scope` is the model's own, and `round` that of its tree, if it is one.
  ModelParser(Scope scope, ModelKind enclosing, Element model, int round) {
    if (!BODIES.containsKey(model.name())) {
      throw model.unsupported(
          "only TreeModel, MiningModel, RegressionModel and AnomalyDetectionModel are supported");
    } else if (model.is("AnomalyDetectionModel")
        && !model.required("algorithmType").equals("iforest")) {
      throw model.unsupportedChoice("algorithmType");
    }
    this.document = scope.document;
    this.xml = document.xml;
    this.scope = scope;
    this.model = model;
    this.round = round;
    this.kind = enclosing.inner(model);
  }

  ModelResult read() {
    return document.limits.nested(
        () -> {
          for (Element child = xml.next(); child != null; child = xml.next()) {
            readChild(child);
          }
          return withOutputs(withTargets(requireBody()));
        });
  }

  /// In the order of its schema.
  List<String> targetNames() {
    return targetNames;
  }

  List<Element> outputs() {
    return outputs;
  }

  private void readChild(Element child) {
    switch (child.name()) {
      case "MiningSchema" -> readSchema();
      case "LocalTransformations" ->
          xml.keep(child).children("DerivedField").forEach(scope::define);
      case "Targets" -> readTargets(xml.keep(child));
      case "Output" -> readOutputs(child);
      case "ModelStats", "ModelExplanation", "ModelVerification" -> xml.skip();
      default -> {
        if (!child.name().equals(BODIES.get(model.name())) || body != null) {
          throw child.unsupportedElement();
        }
        readBody(child);
      }
    }
  }

  private void readTargets(Element all) {
    targets.addAll(all.children("Target"));
    if (Targets.hasDefaults(all)) {
      if (body != null) {
        throw all.damaged("it comes after the model's trees");
      }
      scope.isIndispensable = false;
    }
  }

  /// The outputs of an ensemble's trees are seen by nothing, and may be very many.
  private void readOutputs(Element all) {
    if (scope.hasReaders) {
      outputs.addAll(xml.keep(all).children("OutputField"));
    } else {
      xml.skip();
    }
  }

  private void readBody(Element start) {
    if (start.is("RegressionTable")) {
      tables.add(xml.keep(start));
    } else if (start.is("Node")) {
      BinaryTree tree = TreeCompiler.read(scope, kind, model, start);
      body = ModelResult.ofTree(new WeightedTree(tree, 1, round), scope, kind);
    } else if (start.is("MiningModel")) {
      body = IsolationForest.read(scope, kind, model, start);
    } else {
      segmentation = new Segmentation(scope, kind, start);
      body = segmentation.read();
    }
  }

  private void readSchema() {
    Scope parent = scope.parent();
    if (parent == null) {
      document.pipeline.beginStep("MiningSchema");
    }
    int count = 0;
    for (Element next = xml.next(); next != null; next = xml.next()) {
      Limits.check(++count, PmmlLimits.MAX_FIELDS, "or more fields in one MiningSchema");
      xml.skip();
      Element field = next;
      String name = field.required("name");
      String usage = field.choice("usageType", "active");
      if (usage.equals("target") || usage.equals("predicted")) {
        targetNames.add(name);
      } else if (usage.equals("active") && parent == null) {
        Value column = document.addColumn(field);
        scope.define(name, () -> column);
      } else if (parent != null && MiningFields.hasTreatment(field)) {
        document.limits.countTreatedField();
        scope.define(name, () -> treat(field, parent.field(name, field)));
      }
    }
    if (!targetNames.isEmpty()) {
      String only = targetNames.size() == 1 ? targetNames.getFirst() : "";
      kind = kind.withTarget(only, document.dataFields.get(only));
    }
  }

  private Value treat(Element field, Value given) {
    MiningFields.Treated treated = document.miningFields.treat(field, given, false);
    return document.values.failingIf(
        treated.value(), document.logic.or(treated.isInvalid(), treated.isMissing()));
  }

  private ModelResult requireBody() {
    if (!tables.isEmpty()) {
      Prediction prediction = new Regression(scope, kind, model).predict(tables);
      return ModelResult.of(Map.of(kind.target(), prediction), Map.of());
    } else if (body == null) {
      throw model.damaged("it has no " + BODIES.get(model.name()));
    }
    return body;
  }

  private ModelResult withTargets(ModelResult given) {
    if (targets.isEmpty()) {
      return given;
    }
    Map<String, Prediction> predictions = new LinkedHashMap<>(given.predictions().get());
    for (Element target : targets) {
      String name =
          predictions.size() == 1
              ? predictions.keySet().iterator().next()
              : target.required("field");
      predictions.computeIfPresent(
          name, (unused, each) -> new Targets(document, kind).apply(target, each));
    }
    return ModelResult.of(predictions, given.outputs());
  }

  private ModelResult withOutputs(ModelResult given) {
    if (outputs.isEmpty()) {
      return given;
    }
    OutputFields fields = new OutputFields(scope, kind, given, segmentation);
    Map<String, Supplier<Value>> all = new LinkedHashMap<>(given.outputs());
    for (Element output : outputs) {
      String name = output.required("name");
      all.put(name, scope.defineOutput(name, () -> fields.evaluate(output), output));
    }
    return new ModelResult(given.predictions(), all, given.tree());
  }
}
