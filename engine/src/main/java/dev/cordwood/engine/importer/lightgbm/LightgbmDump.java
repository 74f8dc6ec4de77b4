package dev.cordwood.engine.importer.lightgbm;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.NestedTree;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/// Reads the JSON of LightGBM's `dump_model`, which says what the text format says in other words.
public final class LightgbmDump {
  /// The key of the label lists, whose numbers and truth values must be read as they are spelled.
  public static final String LABELS = "pandas_categorical";

  /// What the dump writes for an infinite threshold.
  private static final double INFINITY = 1e300;

  private static final List<String> MISSING_TYPES = List.of("None", "Zero", "NaN");

  private LightgbmDump() {}

  public static boolean recognizes(Json document) {
    return document.has("tree_info") && document.has("max_feature_idx");
  }

  public static Model read(Json document) {
    String version = document.get("version").text();
    if (!version.matches("v[234]")) {
      throw Refusal.unsupported(
          "LightGBM version " + Refusal.quote(version) + " is not supported; v2 to v4 are");
    }
    Block header = new Block();
    header.addLine("version=" + version);
    document.find("objective").ifPresent(name -> header.addLine("objective=" + name.text()));
    if (document.find("average_output").map(Json::truth).orElse(false)) {
      header.addLine("average_output");
    }
    int outputs =
        Limits.check(
            document.get("num_tree_per_iteration").integer(), Limits.MAX_OUTPUTS, "outputs");
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                "LightGBM dump " + version,
                features(document),
                LightgbmObjective.read(header),
                LightgbmImporter.ARITHMETIC,
                Collections.nCopies(outputs, 0.0),
                0,
                Map.of()));
    List<Json> trees = document.get("tree_info").items();
    if (trees.size() % outputs != 0) {
      throw Refusal.damaged(trees.size() + " trees are not whole rounds of " + outputs);
    }
    for (int i = 0; i < trees.size(); i++) {
      NestedTree.add(
          builder,
          i % outputs,
          i / outputs,
          trees.get(i).get("tree_structure"),
          (node, unused, number) -> node.has("leaf_value") ? leaf(node) : split(node, number));
    }
    return builder.build();
  }

  private static Node split(Json node, ToIntFunction<Json> number) {
    int column = node.get("split_feature").integer();
    int left = number.applyAsInt(node.get("left_child"));
    int right = number.applyAsInt(node.get("right_child"));
    String decision = node.get("decision_type").text();
    Node.Split split =
        switch (decision) {
          case "<=" ->
              LightgbmTree.numericSplit(
                  column,
                  threshold(node.get("threshold").number()),
                  missingType(node.get("missing_type").text()),
                  node.get("default_left").truth(),
                  left,
                  right);
          case "==" ->
              new Node.CategorySplit(column, members(node.get("threshold")), false, left, right);
          default ->
              throw Refusal.unsupported(
                  "decision_type " + Refusal.quote(decision) + " is not supported");
        };
    return new Node(
        split,
        node.get("split_index").integer(),
        statistic(node, "internal_count"),
        statistic(node, "split_gain"));
  }

  private static double threshold(double dumped) {
    return Math.abs(dumped) == INFINITY ? dumped * Double.POSITIVE_INFINITY : dumped;
  }

  private static int missingType(String name) {
    if (!MISSING_TYPES.contains(name)) {
      throw Refusal.unsupported("missing_type " + Refusal.quote(name) + " is not supported");
    }
    return MISSING_TYPES.indexOf(name);
  }

  /// Such as `1||4||5`.
  private static double[] members(Json set) {
    return set.isText()
        ? Arrays.stream(set.text().split("\\|\\|", -1))
            .mapToDouble(code -> Block.number("threshold", code))
            .toArray()
        : new double[] {set.number()};
  }

  /// The only leaf of a tree has no number.
  private static Node leaf(Json node) {
    float value = (float) node.get("leaf_value").number();
    Node.Body body = new Node.Leaf(value);
    if (node.has("leaf_const")) {
      int[] columns = node.get("leaf_features").items().stream().mapToInt(Json::integer).toArray();
      double[] weights = node.get("leaf_coeff").numbers(columns.length).toArray();
      double constant = node.get("leaf_const").number();
      body =
          columns.length == 0
              ? new Node.Leaf((float) constant)
              : new Node.LinearLeaf(value, constant, columns, weights);
    }
    int id = node.find("leaf_index").map(Json::integer).orElse(0);
    return new Node(body, id, statistic(node, "leaf_count"), 0);
  }

  private static float statistic(Json node, String key) {
    return node.has(key) ? (float) node.get(key).number() : Float.NaN;
  }

  private static Features features(Json document) {
    List<String> names = document.get("feature_names").texts();
    long count = document.get("max_feature_idx").integer() + 1L;
    if (names.size() != count) {
      throw Refusal.damaged("it has " + names.size() + " names for " + count + " features");
    }
    Features features =
        Features.numbered(names.size(), true).withNames(Features.realNames(names, "Column_"));
    List<List<String>> labels =
        document.find(LABELS).filter(Json::isList).stream()
            .flatMap(lists -> lists.items().stream())
            .map(Json::texts)
            .toList();
    if (labels.isEmpty()) {
      return features;
    }
    List<String> infos =
        names.stream()
            .map(name -> document.find("feature_infos").flatMap(all -> all.find(name)))
            .map(info -> info.map(LightgbmDump::asText).orElse("none"))
            .toList();
    return new PandasLabels(labels, infos, new BitSet()).addTo(features);
  }

  /// A feature's range or categories, as the text format has them.
  private static String asText(Json info) {
    List<Json> codes = info.get("values").items();
    return codes.isEmpty()
        ? "[%s:%s]".formatted(spelled(info.get("min_value")), spelled(info.get("max_value")))
        : codes.stream().map(LightgbmDump::spelled).collect(Collectors.joining(":"));
  }

  private static String spelled(Json number) {
    return Spellings.of(number.number());
  }
}
