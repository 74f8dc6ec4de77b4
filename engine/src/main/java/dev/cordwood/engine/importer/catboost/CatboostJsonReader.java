package dev.cordwood.engine.importer.catboost;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.model.CounterTable;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/// Reads what CatBoost's `save_model` writes with `format="json"`.
public final class CatboostJsonReader {
  private final Json document;
  private final CatboostFeatures features = new CatboostFeatures();
  private final Map<String, CatboostCounters.Counts> tables = new HashMap<>();

  private CatboostJsonReader(Json document) {
    this.document = document;
  }

  public static Model read(Json document) {
    CatboostJsonReader reader = new CatboostJsonReader(document);
    reader.readFeatures(document.get("features_info"));
    return reader.readTrees();
  }

  private void readFeatures(Json info) {
    if (Stream.of("text_features", "embedding_features", "estimated_features")
        .anyMatch(key -> !list(info, key).isEmpty())) {
      throw CatboostForest.textFeatures();
    }
    for (Json feature : list(info, "float_features")) {
      features.addNumeric(
          feature.get("feature_index").integer(),
          feature.get("flat_feature_index").integer(),
          name(feature),
          feature.get("has_nans").truth()
              && feature
                  .find("nan_value_treatment")
                  .filter(rule -> rule.text().equals("AsTrue"))
                  .isPresent(),
          numbers(feature, "borders"));
    }
    for (Json feature : list(info, "categorical_features")) {
      int index = feature.get("feature_index").integer();
      features.addCategorical(index, feature.get("flat_feature_index").integer(), name(feature));
      features.addOneHot(index, numbers(feature, "values"));
    }
    for (Json counter : list(info, "ctrs")) {
      features.addCounter(
          tables.computeIfAbsent(counter.get("identifier").text(), key -> counts(counter, key)),
          new CatboostCounters.Formula(
              counter.get("target_border_idx").integer(),
              (float) counter.get("prior_numerator").number(),
              (float) counter.get("prior_denomerator").number(),
              (float) counter.get("shift").number(),
              (float) counter.get("scale").number()),
          numbers(counter, "borders"));
    }
  }

  private CatboostCounters.Counts counts(Json counter, String identifier) {
    Json table =
        document
            .get("ctr_data")
            .find(identifier)
            .orElseThrow(() -> Refusal.damaged("ctr_data lacks the table of a counter"));
    CatboostCounters.Counts counts =
        new CatboostCounters.Counts(
            counter.get("elements").items().stream().map(this::part).toList(),
            counter.get("ctr_type").text(),
            table.get("counter_denominator").number());
    int stride = table.get("hash_stride").integer();
    List<Json> cells = table.get("hash_map").items();
    if (stride < 2 || cells.size() % stride != 0) {
      throw Refusal.damaged("a hash_map is not whole rows of its hash_stride");
    }
    for (int at = 0; at < cells.size(); at += stride) {
      double[] row =
          cells.subList(at + 1, at + stride).stream().mapToDouble(Json::number).toArray();
      try {
        counts.put(Long.parseUnsignedLong(cells.get(at).text()), row);
      } catch (NumberFormatException e) {
        throw Refusal.damaged(Refusal.quote(cells.get(at).text()) + " is no key of a hash_map");
      }
    }
    return counts;
  }

  private CounterTable.Part part(Json element) {
    String kind = element.get("combination_element").text();
    return switch (kind) {
      case "cat_feature_value" -> features.labelPart(element.get("cat_feature_index").integer());
      case "float_feature" ->
          features.borderPart(
              element.get("float_feature_index").integer(), (float) element.get("border").number());
      case "cat_feature_exact_value" ->
          features.oneHotPart(
              element.get("cat_feature_index").integer(),
              (int) (long) element.get("value").number());
      default ->
          throw Refusal.unsupported("counter element " + Refusal.quote(kind) + " is not supported");
    };
  }

  private Model readTrees() {
    boolean symmetric = document.has("oblivious_trees");
    List<Json> trees = document.get(symmetric ? "oblivious_trees" : "trees").items();
    List<Json> scaleAndBias = list(document, "scale_and_bias");
    if (scaleAndBias.size() != 0 && scaleAndBias.size() != 2) {
      throw Refusal.damaged("scale_and_bias is not a scale and a bias");
    }
    double[] biases = scaleAndBias.isEmpty() ? new double[0] : oneOrMany(scaleAndBias.get(1));
    int outputs =
        trees.isEmpty() ? Math.max(1, biases.length) : outputs(trees.getFirst(), symmetric);
    Optional<Json> info = document.find("model_info");
    CatboostForest forest =
        new CatboostForest(
            CatboostInfo.source(
                info.flatMap(all -> all.find("catboost_version_info")).map(Json::text).orElse("")),
            features,
            new CatboostInfo(
                key -> info.flatMap(all -> all.find(key)).map(CatboostJsonReader::unwrapped)),
            outputs,
            scaleAndBias.isEmpty() ? 1 : scaleAndBias.getFirst().number(),
            // Early files have one bias, of 0, for any number of outputs.
            biases.length == 1 && biases[0] == 0 ? new double[0] : biases);
    for (Json tree : trees) {
      if (symmetric) {
        addSymmetric(forest, tree, outputs);
      } else {
        List<Node> nodes = new ArrayList<>();
        int root = flatten(forest, tree, outputs, nodes, new AtomicInteger());
        forest.add(nodes.size(), root, nodes::get);
      }
    }
    return forest.build();
  }

  private static void addSymmetric(CatboostForest forest, Json tree, int outputs) {
    int[] splits =
        list(tree, "splits").stream()
            .mapToInt(split -> split.get("split_index").integer())
            .toArray();
    long leaves =
        1L << Limits.check(splits.length, CatboostForest.MAX_DEPTH, "levels in a symmetric tree");
    double[] weights = numbers(tree, "leaf_weights");
    forest.addSymmetric(
        splits,
        tree.get("leaf_values").numbers(leaves * outputs)::get,
        leaf -> weights.length == leaves ? weights[leaf] : Double.NaN);
  }

  /// Adds a nested tree's nodes, children first, and returns the number of its root.
  private int flatten(
      CatboostForest forest, Json node, int outputs, List<Node> nodes, AtomicInteger leaves) {
    if (node.has("value")) {
      double[] values = oneOrMany(node.get("value"));
      if (values.length != outputs) {
        throw Refusal.damaged(
            "a leaf has " + values.length + " values for " + outputs + " outputs");
      }
      double weight = node.find("weight").map(Json::number).orElse(Double.NaN);
      nodes.add(forest.leaf(leaves.getAndIncrement(), output -> values[output], weight));
    } else {
      int left = flatten(forest, node.get("left"), outputs, nodes, leaves);
      int right = flatten(forest, node.get("right"), outputs, nodes, leaves);
      int test = node.get("split").get("split_index").integer();
      nodes.add(new Node(features.split(test, left, right), nodes.size()));
    }
    return nodes.size() - 1;
  }

  private static int outputs(Json tree, boolean symmetric) {
    if (symmetric) {
      return tree.get("leaf_values").numbers().size() >> Math.min(31, list(tree, "splits").size());
    }
    return tree.has("value")
        ? oneOrMany(tree.get("value")).length
        : outputs(tree.get("left"), false);
  }

  /// Some releases write settings as JSON inside a string.
  private static Json unwrapped(Json value) {
    return value.isText() ? JsonReader.parse(value.text()) : value;
  }

  private static String name(Json feature) {
    return feature.find("feature_id").filter(Json::isText).map(Json::text).orElse("");
  }

  /// CatBoost leaves an empty list out, or writes it as null.
  private static List<Json> list(Json parent, String key) {
    return parent.find(key).filter(Json::isList).map(Json::items).orElse(List.of());
  }

  private static double[] numbers(Json parent, String key) {
    return parent
        .find(key)
        .filter(Json::isList)
        .map(list -> list.numbers().toArray())
        .orElse(new double[0]);
  }

  private static double[] oneOrMany(Json value) {
    return value.isList() ? value.numbers().toArray() : new double[] {value.number()};
  }
}
