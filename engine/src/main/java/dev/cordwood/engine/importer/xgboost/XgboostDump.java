package dev.cordwood.engine.importer.xgboost;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.NestedTree;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/// Reads the JSON that XGBoost's `dump_model` and `get_dump` write: a list of nested trees, and
/// nothing else. Its base margins are NaN until a [BaseScore] is supplied.
public final class XgboostDump {
  /// A dump does not say which release wrote it, so it is scored as the latest would.
  static final XgboostVersion VERSION = new XgboostVersion(3, 4, XgboostVersion.UNKNOWN_PATCH);

  private final DumpedFeatures features;
  private final List<List<Node>> trees = new ArrayList<>();

  private XgboostDump(Json list, List<String> featureNames) {
    features = new DumpedFeatures(featureNames);
    for (Json tree : list.items()) {
      try {
        // `get_dump` gives each tree as a string.
        Json root = tree.isText() ? parse(tree.text()) : tree;
        trees.add(NestedTree.flatten(root, (node, unused, number) -> node(node, number)));
      } catch (Refusal refusal) {
        throw refusal.in("tree " + trees.size());
      }
    }
  }

  /// Whether a document is a dump, on its own or as a search engine's definition.
  public static boolean recognizes(Json document) {
    return document.has("splits")
        || (document.isList()
            && document.size() > 0
            && (document.at(0).has("nodeid")
                || (document.at(0).isText()
                    && document.at(0).text().matches("(?s)\\s*(\\{\\s*\"|0:(\\[|leaf=)).*"))));
  }

  public static Model read(Json document) {
    return document.isList()
        ? new XgboostDump(document, List.of()).build(BaseScore.NO_OBJECTIVE, Double.NaN)
        : readDefinition(document, List.of());
  }

  /// As the learning-to-rank plugin of Elasticsearch and OpenSearch scores it, which is without a
  /// base score. `featureNames` are those of its feature set, or none.
  public static Model readDefinition(Json definition, List<String> featureNames) {
    if (definition.isList()) {
      return new XgboostDump(definition, featureNames).build(BaseScore.NO_OBJECTIVE, 0);
    }
    Objective objective =
        definition
            .find("objective")
            .map(name -> XgboostObjective.named(name.text(), VERSION))
            .orElse(BaseScore.NO_OBJECTIVE);
    if (objective.name().startsWith("multi:")) {
      throw Refusal.unsupported("a search engine's model cannot have several classes");
    }
    return new XgboostDump(definition.get("splits"), featureNames).build(objective, 0);
  }

  private static Json parse(String tree) {
    if (tree.stripLeading().startsWith("0:")) {
      throw Refusal.unrecognized(
          "it is a dump of the trees as text; use save_model, or dump_format='json'");
    }
    return JsonReader.parse(tree);
  }

  private Node node(Json node, ToIntFunction<Json> number) {
    int id = node.get("nodeid").integer();
    float cover = statistic(node, "cover");
    if (node.has("leaf")) {
      return new Node(leaf(node.get("leaf")), id, cover, 0);
    }
    Json children = node.get("children");
    if (children.size() != 2) {
      throw Refusal.damaged("node " + id + " has " + children.size() + " children");
    }
    int[] ids = {number.applyAsInt(children.at(0)), number.applyAsInt(children.at(1))};
    int yes = sideOf(node, "yes");
    if (sideOf(node, "no") == yes) {
      throw Refusal.damaged("node " + id + " has one child for both yes and no");
    }
    return new Node(split(node, yes, ids), id, cover, statistic(node, "gain"));
  }

  /// Its column is a place among the [DumpedFeatures] so far.
  private Node.Split split(Json node, int yes, int[] ids) {
    Json name = node.get("split");
    int column = features.use(name.isText() ? name.text() : "f" + name.integer());
    if (!node.has("split_condition")) {
      return indicator(node, column, yes, ids);
    }
    Json condition = node.get("split_condition");
    if (condition.isList()) {
      boolean missingIsMember = sideOf(node, "missing") == yes;
      return new Node.CategorySplit(
          column, condition.numbers().toArray(), missingIsMember, ids[yes], ids[1 - yes]);
    }
    float bound = (float) condition.number();
    // A search engine takes a missing value for 0 where the split has no side for it.
    boolean missingIsBelow = node.has("missing") ? sideOf(node, "missing") == yes : bound > 0;
    return Node.below(column, bound, missingIsBelow, ids[yes], ids[1 - yes]);
  }

  /// Such a split has lost its threshold, and `no` is only the side of missing values. If that is
  /// the lower side, then 1 must go to the other. If not, 1 could belong to either.
  private static Node.Split indicator(Json node, int column, int yes, int[] ids) {
    if (yes == 0) {
      throw Refusal.unsupported(
          ("the dump leaves out the threshold of the indicator %s; use save_model, or set that"
                  + " feature's type to 'q' before dumping")
              .formatted(Refusal.quote(node.get("split").text())));
    }
    return Node.below(column, 1, true, ids[0], ids[1]);
  }

  /// Which of a split's two children a key names.
  private static int sideOf(Json split, String key) {
    int id = split.get(key).integer();
    for (int side = 0; side < 2; side++) {
      if (split.get("children").at(side).get("nodeid").integer() == id) {
        return side;
      }
    }
    throw Refusal.damaged("a split's " + key + " is node " + id + ", which is not its child");
  }

  private static Node.Body leaf(Json value) {
    if (!value.isList()) {
      return new Node.Leaf((float) value.number());
    }
    float[] values = new float[Limits.check(value.size(), Limits.MAX_OUTPUTS, "outputs")];
    for (int i = 0; i < values.length; i++) {
      values[i] = value.numbers().getFloat(i);
    }
    return new Node.VectorLeaf(values);
  }

  private static float statistic(Json node, String key) {
    return node.has(key) ? (float) node.get(key).number() : Float.NaN;
  }

  private Model build(Objective objective, double baseMargin) {
    if (trees.isEmpty()) {
      throw Refusal.damaged("it has no trees");
    }
    boolean vector = trees.getFirst().getLast().body() instanceof Node.VectorLeaf;
    int outputs =
        trees.getFirst().getLast().body() instanceof Node.VectorLeaf leaf
            ? leaf.values().length
            : 1;
    Features inOrder = features.inOrder();
    int[] columns = features.columnsIn(inOrder);
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                Metadata.XGBOOST_DUMP,
                inOrder,
                objective,
                VERSION.arithmetic(),
                Collections.nCopies(outputs, baseMargin),
                0,
                Map.of()));
    for (int round = 0; round < trees.size(); round++) {
      List<Node> nodes = trees.get(round);
      builder.addTree(
          vector ? PackedForest.ALL_OUTPUTS : 0,
          round,
          nodes.size(),
          0,
          id -> renumbered(nodes.get(id), columns));
    }
    return builder.build();
  }

  private static Node renumbered(Node node, int[] columns) {
    Node.Body body =
        switch (node.body()) {
          case Node.NumericSplit(
                  int place,
                  double bound,
                  boolean missing,
                  boolean zero,
                  int left,
                  int right) ->
              new Node.NumericSplit(columns[place], bound, missing, zero, left, right);
          case Node.CategorySplit(int place, double[] members, boolean missing, int in, int out) ->
              new Node.CategorySplit(columns[place], members, missing, in, out);
          default -> node.body();
        };
    return node.withBody(body);
  }
}
