package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.importer.spark.tables.SparkNode;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.TreeSink;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/// All of a Spark model but its nodes, whether it comes from a folder or a live object.
///
/// @param kind its class
/// @param version Spark's
/// @param featureCount the length of its feature vector
/// @param classCount for a classifier
/// @param thresholds what each class's probability is divided by to find the label, or none
/// @param treeWeights one for each tree
record SparkForest(
    SparkKind kind,
    String version,
    int featureCount,
    int classCount,
    List<Double> thresholds,
    List<Double> treeWeights) {

  /// A forest over the feature vector itself.
  Model build(Objective objective, List<SparkNode> nodes) {
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                source(),
                Features.numbered(featureCount, true),
                objective,
                new Arithmetic(Precision.FLOAT64, Precision.FLOAT64, CategoryRule.EXACT),
                Collections.nCopies(outputCount(), 0.0),
                0,
                Map.of()));
    addTrees(nodes, builder);
    return builder.build();
  }

  String source() {
    return "Spark ML " + version;
  }

  int outputCount() {
    return kind.votes() ? Limits.check(classCount, Limits.MAX_OUTPUTS, "classes") : 1;
  }

  /// The nodes of all trees may come in any order.
  void addTrees(List<SparkNode> nodes, TreeSink sink) {
    Map<Integer, List<SparkNode>> trees =
        nodes.stream().collect(Collectors.groupingBy(SparkNode::tree));
    if (trees.isEmpty() || trees.size() != treeWeights.size()) {
      throw Refusal.damaged(
          "it has nodes for " + trees.size() + " trees and declares " + treeWeights.size());
    }
    for (int tree = 0; tree < treeWeights.size(); tree++) {
      List<SparkNode> own = trees.getOrDefault(tree, List.of());
      SparkTree source =
          new SparkTree(tree, own, kind.votes(), kind.isBoosted() ? treeWeights.get(tree) : 1);
      sink.addTree(kind.votes() ? PackedForest.ALL_OUTPUTS : 0, tree, own.size(), 0, source::node);
    }
  }

  Objective objective() {
    String name = kind.simpleName;
    Objective plain =
        switch (kind) {
          case TREE_REGRESSOR, FOREST_REGRESSOR, BOOSTED_REGRESSOR ->
              new Objective(name, DecisionRule.REGRESSION, Link.IDENTITY);
          case BOOSTED_CLASSIFIER ->
              new Objective(name, DecisionRule.BINARY_LOGIT, Link.SIGMOID)
                  .withScale(2)
                  .withPairing(Pairing.NEGATION)
                  .withClasses(List.of(), secondClassThreshold());
          case TREE_CLASSIFIER, FOREST_CLASSIFIER -> voting(name);
        };
    return kind.isEnsemble() && !kind.isBoosted() ? plain.withAggregate(Aggregate.AVERAGE) : plain;
  }

  private Objective voting(String name) {
    if (classCount > 2 && thresholds.stream().distinct().count() > 1) {
      // A forest has one threshold at most. The probabilities hold, so only labels are refused.
      return new Objective(name + " with class thresholds", DecisionRule.REGRESSION, Link.IDENTITY);
    }
    return new Objective(name, DecisionRule.MULTICLASS, Link.IDENTITY)
        .withClasses(List.of(), classCount == 2 ? secondClassThreshold() : 0.5);
  }

  /// `p / second > (1 - p) / first`, solved for `p`.
  private double secondClassThreshold() {
    if (thresholds.isEmpty()) {
      return 0.5;
    }
    double share = thresholds.getLast() / (thresholds.getFirst() + thresholds.getLast());
    if (thresholds.size() != 2 || !(share >= 0 && share <= 1)) {
      throw Refusal.damaged("its thresholds " + thresholds + " do not suit two classes");
    }
    return share;
  }
}
