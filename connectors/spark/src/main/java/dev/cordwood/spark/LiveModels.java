package dev.cordwood.spark;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.importer.spark.SparkImport;
import dev.cordwood.engine.importer.spark.tables.SparkNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.ClassificationModel;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.tree.CategoricalSplit;
import org.apache.spark.ml.tree.ContinuousSplit;
import org.apache.spark.ml.tree.DecisionTreeModel;
import org.apache.spark.ml.tree.InternalNode;
import org.apache.spark.ml.tree.Node;
import org.apache.spark.ml.tree.TreeEnsembleModel;
import org.apache.spark.package$;

/// Imports Spark ML's tree models from their objects, by way of the nodes that Spark would save.
final class LiveModels {
  private LiveModels() {}

  static Forest read(Transformer model) {
    SparkImport importer = new SparkImport(model.getClass(), model.uid());
    List<DecisionTreeModel> trees;
    double[] weights;
    if (model instanceof TreeEnsembleModel<?> ensemble) {
      trees = List.of(ensemble.trees());
      weights = ensemble.treeWeights();
    } else {
      trees = List.of((DecisionTreeModel) model);
      weights = new double[] {1};
    }
    List<SparkNode> nodes = new ArrayList<>();
    for (int tree = 0; tree < trees.size(); tree++) {
      add(trees.get(tree).rootNode(), tree, 0, nodes);
    }
    return importer.build(
        package$.MODULE$.SPARK_VERSION(),
        ((PredictionModel<?, ?>) model).numFeatures(),
        model instanceof ClassificationModel<?, ?> classifier ? classifier.numClasses() : 0,
        thresholds(model),
        Arrays.stream(weights).boxed().toList(),
        nodes);
  }

  private static List<Double> thresholds(Transformer model) {
    return model instanceof ProbabilisticClassificationModel<?, ?> classifier
            && classifier.isDefined(classifier.thresholds())
        ? Arrays.stream(classifier.getThresholds()).boxed().toList()
        : List.of();
  }

  /// Numbers a subtree in pre-order from `id`, and returns the next free number.
  private static int add(Node node, int tree, int id, List<SparkNode> nodes) {
    double[] statistics = node.impurityStats().stats();
    if (!(node instanceof InternalNode split)) {
      nodes.add(new SparkNode(tree, id, node.prediction(), statistics, 0, SparkNode.Test.NONE));
      return id + 1;
    }
    int right = add(split.leftChild(), tree, id + 1, nodes);
    int feature = split.split().featureIndex();
    SparkNode.Test test =
        split.split() instanceof CategoricalSplit set
            ? new SparkNode.Test(feature, set.leftCategories(), set.numCategories(), id + 1, right)
            : new SparkNode.Test(
                feature,
                new double[] {((ContinuousSplit) split.split()).threshold()},
                SparkNode.Test.NUMERIC,
                id + 1,
                right);
    nodes.add(new SparkNode(tree, id, node.prediction(), statistics, split.gain(), test));
    return add(split.rightChild(), tree, right, nodes);
  }
}
