package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.NestedTree;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;

/// Makes a [Forest] of trees from any source, such as a format that Cordwood does not read.
///
/// ```java
/// TreeNode tree = TreeNode.split(0, 2.5, TreeNode.leaf(-1), TreeNode.leaf(1));
/// Forest forest = new ModelBuilder(1).link(LinkFunction.SIGMOID).addTree(tree).build();
/// ```
///
/// Each output's margin is its base margin plus the leaves that a row reaches. Name the features
/// and classes with the forest's own `with` methods. Every method throws [IllegalArgumentException]
/// for what makes no sense. A builder is for one thread at a time.
public final class ModelBuilder {
  /// How margins become predictions. Later releases may add functions.
  public enum LinkFunction {
    /// Regression or ranking: the prediction is the margin.
    IDENTITY,
    /// Regression whose margin is the logarithm of the prediction.
    EXP,
    /// Each margin is the log-odds of a yes. With one output, that is the second of two classes.
    SIGMOID,
    /// Each output is a class, and its margin the logit.
    SOFTMAX,
    /// As [#SIGMOID] for one output and [#SOFTMAX] for more, but the margins are the probabilities
    /// themselves, as in a random forest.
    PROBABILITY
  }

  private record Added(int output, TreeNode root) {}

  private final int featureCount;
  private final Map<Integer, List<String>> categories = new HashMap<>();
  private final List<Added> trees = new ArrayList<>();
  private List<Double> baseMargins = List.of(0.0);
  private LinkFunction link = LinkFunction.IDENTITY;
  private boolean averaged;
  private boolean float32;

  /// For rows of this many values.
  public ModelBuilder(int featureCount) {
    require(
        featureCount > 0 && featureCount <= Limits.MAX_FEATURES,
        "a forest has from 1 to " + Limits.MAX_FEATURES + " features, not " + featureCount);
    this.featureCount = featureCount;
  }

  /// The outputs, by the margin that each starts from. The default is one output, from 0.
  public ModelBuilder baseMargins(double... margins) {
    require(
        margins.length > 0 && margins.length <= Limits.MAX_OUTPUTS,
        "a forest has from 1 to " + Limits.MAX_OUTPUTS + " outputs, not " + margins.length);
    require(Arrays.stream(margins).noneMatch(Double::isNaN), "a base margin cannot be NaN");
    this.baseMargins = Arrays.stream(margins).boxed().toList();
    return this;
  }

  /// The default is [LinkFunction#IDENTITY].
  public ModelBuilder link(LinkFunction function) {
    this.link = requireNonNull(function);
    return this;
  }

  /// Whether a margin is divided by the number of rounds before the link, as in a random forest.
  /// Each round must then have a tree for every output, and the base margins must be 0.
  public ModelBuilder averaged(boolean averaged) {
    this.averaged = averaged;
    return this;
  }

  /// Whether a row's values are rounded to float32 before they are compared, as XGBoost and
  /// scikit-learn round them. By default they are compared as they are.
  public ModelBuilder float32Inputs(boolean rounded) {
    this.float32 = rounded;
    return this;
  }

  /// Lets a feature take labels. A label's code is its position here, and any other is missing.
  public ModelBuilder categories(int feature, List<String> labels) {
    require(
        feature >= 0 && feature < featureCount,
        "feature " + feature + " is out of range for " + featureCount + " features");
    require(
        !labels.isEmpty() && Set.copyOf(labels).size() == labels.size(),
        "feature " + feature + " needs some labels, all different");
    categories.put(feature, List.copyOf(labels));
    return this;
  }

  /// Adds a tree whose leaves have a value for every output. It is a round of its own.
  public ModelBuilder addTree(TreeNode root) {
    trees.add(new Added(PackedForest.ALL_OUTPUTS, requireNonNull(root)));
    return this;
  }

  /// Adds a tree whose leaves have one value, for that output. It starts a new round if the current
  /// one already has a tree for that output.
  public ModelBuilder addTree(int output, TreeNode root) {
    require(output >= 0, "outputs count from 0");
    trees.add(new Added(output, requireNonNull(root)));
    return this;
  }

  /// Checks the trees against the settings, and packs them. The caller must close the forest. The
  /// builder can go on to build others.
  public Forest build() {
    require(!trees.isEmpty(), "a forest needs a tree");
    require(
        !averaged || baseMargins.stream().allMatch(margin -> margin == 0),
        "an averaged forest's base margins must be 0");
    try {
      ForestBuilder packer = new ForestBuilder(metadata());
      pack(packer);
      return new Forest(packer.build(), "the built model");
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(refusal.getMessage(), refusal);
    }
  }

  private void pack(ForestBuilder packer) {
    int outputs = baseMargins.size();
    BitSet inRound = new BitSet();
    int round = 0;
    for (Added tree : trees) {
      boolean ofAll = tree.output == PackedForest.ALL_OUTPUTS;
      require(
          tree.output < outputs,
          "a tree adds to output %d, and baseMargins gave %d".formatted(tree.output, outputs));
      if (ofAll ? !inRound.isEmpty() : inRound.get(tree.output)) {
        requireWholeRound(inRound, round++);
        inRound.clear();
      }
      inRound.set(ofAll ? 0 : tree.output, ofAll ? outputs : tree.output + 1);
      List<Node> nodes = NestedTree.flatten(tree.root, ModelBuilder::numbered);
      packer.addTree(outputs == 1 ? 0 : tree.output, round, nodes.size(), 0, nodes::get);
    }
    requireWholeRound(inRound, round);
  }

  private static Node numbered(TreeNode given, int place, ToIntFunction<TreeNode> number) {
    Node node = given.node();
    Node.Body body =
        node.body() instanceof Node.Split split
            ? split.withChildren(number.applyAsInt(given.left()), number.applyAsInt(given.right()))
            : node.body();
    return new Node(
        body, given.id() == TreeNode.NO_ID ? place : given.id(), node.cover(), node.gain());
  }

  private void requireWholeRound(BitSet outputs, int round) {
    require(
        !averaged || outputs.cardinality() == baseMargins.size(),
        "round %d of an averaged forest has no tree for output %d"
            .formatted(round, outputs.nextClearBit(0)));
  }

  private Metadata metadata() {
    return new Metadata(
        "ModelBuilder",
        new Features(featureCount, List.of(), categories, "", true, Set.of()),
        objective().withAggregate(averaged ? Aggregate.AVERAGE : Aggregate.SUM),
        new Arithmetic(
            float32 ? Precision.FLOAT32 : Precision.FLOAT64, Precision.FLOAT64, CategoryRule.EXACT),
        baseMargins,
        0,
        Map.of());
  }

  private Objective objective() {
    boolean single = baseMargins.size() == 1;
    require(
        link != LinkFunction.SOFTMAX || !single,
        "a softmax needs a base margin for each of two or more classes");
    String name = link.name().toLowerCase(Locale.ROOT);
    return switch (link) {
      case IDENTITY -> new Objective(name, DecisionRule.REGRESSION, Link.IDENTITY);
      case EXP -> new Objective(name, DecisionRule.REGRESSION, Link.EXP);
      case SIGMOID -> new Objective(name, DecisionRule.BINARY, Link.SIGMOID);
      case SOFTMAX -> new Objective(name, DecisionRule.MULTICLASS, Link.SOFTMAX);
      case PROBABILITY ->
          new Objective(
              name, single ? DecisionRule.BINARY : DecisionRule.MULTICLASS, Link.IDENTITY);
    };
  }

  private static void require(boolean condition, String rule) {
    if (!condition) {
      throw new IllegalArgumentException(rule);
    }
  }
}
