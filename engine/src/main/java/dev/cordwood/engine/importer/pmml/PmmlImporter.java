package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.importer.pmml.fields.DataType;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import dev.cordwood.engine.importer.pmml.fields.Value;
import dev.cordwood.engine.importer.pmml.fields.XmlCursor;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/// Reads the first scorable model of a PMML document.
public final class PmmlImporter {
  private final Document document;

  private PmmlImporter(XmlCursor xml) {
    this.document = new Document(xml);
  }

  /// Reads to the end of the stream, and leaves it open.
  public static Model read(InputStream in) throws IOException {
    if (ModuleLayer.boot().findModule("java.xml").isEmpty()) {
      throw Refusal.unsupported(
          "reading PMML needs the JDK's module java.xml; add that to this runtime");
    }
    try {
      return new PmmlImporter(new XmlCursor(in)).readDocument();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private Model readDocument() {
    XmlCursor xml = document.xml;
    Element root = xml.next();
    if (root == null || !root.is("PMML")) {
      throw Refusal.unrecognized(
          "it is XML, but not PMML; save the model with its library's save_model");
    }
    if (!root.choice("version", "4").matches("[34](\\..*)?")) {
      throw root.unsupportedChoice("version");
    }

    Scores scores = null;
    for (Element child = xml.next(); child != null; child = xml.next()) {
      if (scores != null
          || child.is("Header")
          || child.is("MiningBuildTask")
          || !child.flag("isScorable", true)) {
        xml.skip();
      } else if (child.is("DataDictionary") || child.is("TransformationDictionary")) {
        document.declare(xml.keep(child));
      } else {
        scores = readModel(child);
      }
    }
    xml.finish();
    if (scores == null) {
      throw Refusal.unsupported("it holds no model that can be scored");
    }
    document.labelUnusedColumns();
    return document.pipeline.build(scores.scores(), scores.labels(), scores.objective());
  }

  private Scores readModel(Element model) {
    Scope scope = new Scope(document);
    document.derivedFields.values().forEach(scope::define);
    ModelParser parser = new ModelParser(scope, ModelKind.OUTERMOST, model, 0);
    ModelResult result = parser.read();
    Map<String, Prediction> predictions = result.predictions().get();
    if (predictions.size() > 1) {
      List<String> targets =
          parser.targetNames().isEmpty() ? List.copyOf(predictions.keySet()) : parser.targetNames();
      return Scores.ofSeveral(
          targets.stream()
              .map(target -> withAllClasses(result.prediction(target, model), target, List.of()))
              .toList());
    }
    String target = predictions.keySet().iterator().next();
    Prediction prediction = result.prediction(target, model);
    if (parser.targetNames().isEmpty()
        && !prediction.classifies()
        && !model.is("AnomalyDetectionModel")) {
      prediction = lastOutput(parser.outputs(), scope, prediction);
    }
    return Scores.of(withAllClasses(prediction, target, parser.outputs()), document);
  }

  /// A model without a target, such as an isolation forest, has its score among its outputs.
  private Prediction lastOutput(List<Element> outputs, Scope scope, Prediction otherwise) {
    for (Element output : outputs.reversed()) {
      if (output.choice("feature", "").equals("transformedValue")
          && output.choice("optype", "").equals("continuous")
          && output.flag("isFinalResult", true)) {
        Value value = document.values.cast(scope.input(output, "name"), DataType.DOUBLE, output);
        return Prediction.ofNumber(value.expression(), value.mayBeMissing());
      }
    }
    return otherwise;
  }

  /// The classes are those of the target field, or else in the order of the output's probabilities.
  private Prediction withAllClasses(Prediction prediction, String target, List<Element> outputs) {
    if (!prediction.classifies()) {
      return prediction;
    }
    ModelKind kind = ModelKind.OUTERMOST.withTarget(target, document.dataFields.get(target));
    List<String> all = new ArrayList<>(kind.declared().values());
    outputs.stream()
        .filter(output -> output.choice("feature", "").equals("probability") && output.has("value"))
        .map(output -> kind.className(output.required("value")))
        .filter(prediction.classes()::contains)
        .forEach(all::add);
    all.addAll(prediction.classes());
    return prediction.over(kind.ordered(all), document);
  }
}
