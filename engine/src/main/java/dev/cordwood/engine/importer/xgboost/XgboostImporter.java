package dev.cordwood.engine.importer.xgboost;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.Numbers;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.WrapperSettings;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Reads the JSON and UBJSON models of XGBoost 1.0 and later.
public final class XgboostImporter {
  private static final int NEWEST_MAJOR = 3;

  private final Json learner;
  private final XgboostVersion version;
  private final Json booster;
  private final Json model;

  private XgboostImporter(Json document) {
    Numbers numbers = document.get("version").numbers(3);
    version = new XgboostVersion(numbers.getInt(0), numbers.getInt(1), numbers.getInt(2));
    if (version.major() > NEWEST_MAJOR) {
      throw Refusal.unsupported("XGBoost " + version + " is newer than this Cordwood knows");
    }
    learner = document.get("learner");
    booster = learner.get("gradient_booster");
    requireTrees(booster.get("name").text());
    model = booster.find("gbtree").orElse(booster).get("model");
  }

  /// Whether a top-level key of a document holds an XGBoost model.
  public static boolean isModelKey(String key) {
    return key.equals("learner") || key.equals("Model");
  }

  static void requireTrees(String booster) {
    if (!booster.equals("gbtree") && !booster.equals("dart")) {
      throw Refusal.unsupported(
          "booster "
              + Refusal.quote(booster)
              + " is not supported; only gbtree and dart have trees");
    }
  }

  public static Model read(Json document) {
    // A memory snapshot wraps the model, with the training settings beside it.
    Json content = document.has("Model") ? document.get("Model") : document;
    if (!content.has("learner")) {
      throw Refusal.unrecognized(
          "it is JSON, but not a model that the save_model of XGBoost or CatBoost wrote");
    }
    return new XgboostImporter(content).build();
  }

  private Model build() {
    Json shape = learner.get("learner_model_param");
    int outputCount =
        Math.max(
            1, Math.max(declaredOutputs(shape, "num_class"), declaredOutputs(shape, "num_target")));
    List<Json> trees = model.get("trees").items();
    int declaredTrees = model.get("gbtree_model_param").get("num_trees").integer();
    if (declaredTrees != trees.size()) {
      throw Refusal.damaged("it declares " + declaredTrees + " trees and holds " + trees.size());
    }
    int[] outputs = model.get("tree_info").numbers(trees.size()).toInts();
    Map<String, String> attributes = new HashMap<>();
    if (learner.has("attributes")) {
      for (Map.Entry<String, Json> field : learner.get("attributes").fields().entrySet()) {
        attributes.put(field.getKey(), field.getValue().text());
      }
    }
    int[] rounds = rounds(outputs, outputCount, attributes);

    Objective objective =
        XgboostObjective.named(learner.get("objective").get("name").text(), version);
    float[] baseScores = baseScores(shape.get("base_score").text(), outputCount);
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                "XGBoost " + version,
                XgboostLabels.features(learner, model, shape.get("num_feature").integer())
                    .withMissingValue(WrapperSettings.missing(attributes)),
                objective,
                version.arithmetic(),
                XgboostObjective.baseMargins(objective, baseScores, version),
                XgboostRounds.best(attributes, rounds),
                attributes));

    Numbers weights = dartWeights(trees.size());
    for (int i = 0; i < trees.size(); i++) {
      // XGBoost places a tree by its id, so a list in another order would mean another model.
      if (trees.get(i).integer("id", i) != i) {
        throw Refusal.damaged("tree " + i + " has the id of another");
      }
      if (outputs[i] < 0) {
        throw Refusal.damaged("tree " + i + " has output " + outputs[i]);
      }
      XgboostTree tree = new XgboostTree(trees.get(i), weights == null ? 1 : weights.getFloat(i));
      int output = tree.hasVectorLeaves() ? PackedForest.ALL_OUTPUTS : outputs[i];
      builder.addTree(output, rounds[i], tree.nodeCount(), 0, tree::node);
    }
    return builder.build();
  }

  /// Dart weights lie beside the model up to 3.3 and inside it from 3.4. From 3.3 the booster is no
  /// longer named dart.
  private @Nullable Numbers dartWeights(int treeCount) {
    boolean beside = booster.has("weight_drop") || booster.get("name").text().equals("dart");
    if (!beside && !model.has("weight_drop")) {
      return null;
    }
    Json weights = (beside ? booster : model).get("weight_drop");
    return weights.numbers().size() > 0 ? weights.numbers(treeCount) : null;
  }

  private int[] rounds(int[] outputs, int outputCount, Map<String, String> attributes) {
    if (model.has("iteration_indptr")) {
      return XgboostRounds.fromBoundaries(model.get("iteration_indptr").numbers(), outputs.length);
    }
    int forestSize =
        model
            .get("gbtree_model_param")
            .find("num_parallel_tree")
            .map(size -> Math.max(1, size.integer()))
            .orElseGet(() -> XgboostRounds.guessForestSize(outputs, outputCount, attributes));
    return XgboostRounds.evenly(outputs.length, (long) forestSize * outputCount);
  }

  private static int declaredOutputs(Json shape, String key) {
    return Limits.check(shape.integer(key, 0), Limits.MAX_OUTPUTS, "outputs");
  }

  /// One number up to 3.0; from 3.1 a bracketed list with one for each output.
  private static float[] baseScores(String text, int outputCount) {
    String[] parts = text.replace("[", "").replace("]", "").split(",", -1);
    if (parts.length != 1 && parts.length != outputCount) {
      throw Refusal.damaged(
          "base_score has " + parts.length + " values for " + outputCount + " outputs");
    }
    float[] scores = new float[outputCount];
    try {
      for (int i = 0; i < outputCount; i++) {
        scores[i] = Float.parseFloat(parts[i % parts.length]);
      }
    } catch (NumberFormatException e) {
      throw Refusal.damaged("base_score " + Refusal.quote(text) + " is not a number");
    }
    return scores;
  }
}
