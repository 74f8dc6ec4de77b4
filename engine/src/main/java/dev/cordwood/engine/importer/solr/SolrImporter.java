package dev.cordwood.engine.importer.solr;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.NestedTree;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.pipeline.Ensemble;
import dev.cordwood.engine.pipeline.PipelineBuilder;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/// Reads a `MultipleAdditiveTreesModel` as it is uploaded to Solr's model store, or downloaded from
/// there. Solr computes in float32 throughout.
public final class SolrImporter {
  private static final String PACKAGE = "org.apache.solr.ltr.";
  private static final String TREES = "MultipleAdditiveTreesModel";

  /// Solr adds this to every threshold.
  private static final float SLACK = 1e-6f;

  /// Each takes up to four of the [Limits#MAX_EXPRESSIONS].
  private static final int MAX_FEATURES = 50_000;

  private final PipelineBuilder pipeline = new PipelineBuilder("Solr");
  private final Calculator floats = pipeline.in(Precision.FLOAT32);
  private final Map<String, Integer> columns = new HashMap<>();

  private SolrImporter() {}

  public static boolean recognizes(Json document) {
    Json models = modelsOf(document);
    Json first = models.isList() && models.size() > 0 ? models.at(0) : models;
    return first.has("class") && (first.has("features") || first.has("params"));
  }

  public static Model read(Json document) {
    Json models = modelsOf(document);
    if (models.isList() && models.size() != 1) {
      throw Refusal.unsupported(
          "it holds " + models.size() + " of Solr's models; put each in a file of its own");
    }
    Json model = models.isList() ? models.at(0) : models;
    String className = model.get("class").text();
    if (!className.equals(PACKAGE + "model." + TREES)) {
      throw Refusal.unsupported(
          "the class %s is not supported; of Solr's models, only %s is"
              .formatted(Refusal.quote(className), TREES));
    }
    return new SolrImporter().build(model);
  }

  /// The model, or the list in which the store keeps its models.
  private static Json modelsOf(Json document) {
    if (document.has("managedList")) {
      return document.get("managedList");
    }
    return document.has("models") ? document.get("models") : document;
  }

  private Model build(Json model) {
    Json parameters = model.get("params");
    boolean missingIsZero =
        parameters.find("isNullSameAsZero").map(SolrImporter::truth).orElse(true);
    Limits.check(model.get("features").size(), MAX_FEATURES, "features");
    List<Expression> features = new ArrayList<>();
    for (Json feature : model.get("features").items()) {
      String name = feature.get("name").text();
      if (columns.put(name, columns.size()) != null) {
        throw Refusal.damaged("it has the feature " + Refusal.quote(name) + " twice");
      }
      Expression value = floats.cast(pipeline.addColumn(name).value());
      features.add(missingIsZero ? floats.orElse(value, floats.constant(0)) : value);
    }
    for (int i = 0; i < features.size(); i++) {
      Json feature = model.get("features").at(i);
      if (feature.has("norm")) {
        features.set(i, normalized(features.get(i), feature.get("norm")));
      }
    }
    pipeline.beginStep(TREES);
    Ensemble trees = pipeline.addEnsemble(List.of(0.0), Precision.FLOAT32);
    features.forEach(trees::addFeature);
    int round = 0;
    for (Json tree : parameters.get("trees").items()) {
      float weight = number(tree.get("weight"));
      NestedTree.add(
          trees,
          0,
          round++,
          tree.get("root"),
          (node, id, number) -> new Node(body(node, weight, number), id));
    }
    return pipeline.build(
        trees.margins(), List.of(), new Objective(TREES, DecisionRule.REGRESSION, Link.IDENTITY));
  }

  private Expression normalized(Expression value, Json normalizer) {
    String className = normalizer.get("class").text();
    return switch (className) {
      case PACKAGE + "norm.IdentityNormalizer" -> value;
      case PACKAGE + "norm.MinMaxNormalizer" -> {
        pipeline.beginStep("MinMaxNormalizer");
        float min = setting(normalizer, "min", Float.NEGATIVE_INFINITY);
        yield scaled(value, min, setting(normalizer, "max", Float.POSITIVE_INFINITY) - min);
      }
      case PACKAGE + "norm.StandardNormalizer" -> {
        pipeline.beginStep("StandardNormalizer");
        yield scaled(value, setting(normalizer, "avg", 0), setting(normalizer, "std", 1));
      }
      default ->
          throw Refusal.unsupported(
              "the normalizer " + Refusal.quote(className) + " is not supported");
    };
  }

  private Expression scaled(Expression value, float origin, float unit) {
    if (unit == 0) {
      throw Refusal.damaged("a normalizer divides by 0");
    }
    return floats.divide(floats.subtract(value, floats.constant(origin)), floats.constant(unit));
  }

  private Node.Body body(Json node, float weight, ToIntFunction<Json> number) {
    if (!node.has("feature")) {
      if (node.has("left") || node.has("right") || !node.has("value")) {
        throw Refusal.damaged("a node is neither a leaf nor a split");
      }
      return new Node.Leaf(weight * number(node.get("value")));
    }
    Integer column = columns.get(node.get("feature").text());
    if (column == null) {
      // Solr ends the walk with 0 at a feature that the model does not list.
      return new Node.Leaf(0);
    }
    return new Node.NumericSplit(
        column,
        number(node.get("threshold")) + SLACK,
        node.find("missing").map(side -> side.text().equals("left")).orElse(false),
        false,
        number.applyAsInt(node.get("left")),
        number.applyAsInt(node.get("right")));
  }

  private static float setting(Json normalizer, String name, float ifAbsent) {
    return normalizer
        .find("params")
        .flatMap(settings -> settings.find(name))
        .map(SolrImporter::number)
        .orElse(ifAbsent);
  }

  /// Text is rounded once, straight to float32.
  private static float number(Json value) {
    float rounded = (float) value.number();
    return value.isText() ? Float.parseFloat(value.text()) : rounded;
  }

  private static boolean truth(Json value) {
    return value.isText() ? Boolean.parseBoolean(value.text()) : value.truth();
  }
}
