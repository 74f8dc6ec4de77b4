package dev.cordwood.spark;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.importer.spark.SparkImport;
import dev.cordwood.engine.importer.spark.tables.SparkNode;
import dev.cordwood.spark.scoring.SharedForest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.ClassificationModel;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.tree.CategoricalSplit;
import org.apache.spark.ml.tree.ContinuousSplit;
import org.apache.spark.ml.tree.DecisionTreeModel;
import org.apache.spark.ml.tree.InternalNode;
import org.apache.spark.ml.tree.Node;
import org.apache.spark.ml.tree.TreeEnsembleModel;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.TrainValidationSplitModel;
import org.apache.spark.package$;

/// Imports Spark ML's tree models and pipelines from their objects, by way of what Spark would
/// save.
final class FittedModels {
  private FittedModels() {}

  /// With the column names that were set on its trees.
  static ForestModel convert(Transformer model) {
    try (Forest imported = read(model)) {
      ForestModel result = new ForestModel(new SharedForest(imported));
      Transformer trees = treesOf(model);
      // In a pipeline, the trees' own input is a column that the forest never makes.
      boolean takesVector = imported.featureNames().isEmpty();
      for (Param<?> param : trees.params()) {
        boolean applies = takesVector || !param.name().equals(result.featuresCol().name());
        if (applies && trees.isSet(param) && result.hasParam(param.name())) {
          result.set(param.name(), trees.getOrDefault(param));
        }
      }
      return result;
    }
  }

  private static Forest read(Transformer model) {
    List<Transformer> stages = stagesOf(model);
    if (stages.stream().noneMatch(FittedModels::holdsTrees)) {
      throw SparkImport.noModel(
          model.uid(),
          "a %s is not a decision tree, random forest or GBT model of Spark ML, and holds none"
              .formatted(model.getClass().getSimpleName()));
    }
    return SparkImport.read(
        model.uid(),
        package$.MODULE$.SPARK_VERSION(),
        importer -> stages.forEach(stage -> add(stage, importer)));
  }

  /// The stage that holds the trees of a model that was [#read].
  static Transformer treesOf(Transformer model) {
    return stagesOf(model).stream().filter(FittedModels::holdsTrees).findFirst().orElseThrow();
  }

  private static boolean holdsTrees(Transformer stage) {
    return SparkImport.holdsTrees(stage.getClass());
  }

  private static List<Transformer> stagesOf(Transformer model) {
    return switch (model) {
      case PipelineModel pipeline ->
          Arrays.stream(pipeline.stages()).flatMap(stage -> stagesOf(stage).stream()).toList();
      case CrossValidatorModel tuned -> stagesOf(tuned.bestModel());
      case TrainValidationSplitModel tuned -> stagesOf(tuned.bestModel());
      default -> List.of(model);
    };
  }

  private static void add(Transformer stage, SparkImport importer) {
    if (holdsTrees(stage)) {
      addTrees(stage, importer);
    } else {
      importer.addStage(
          stage.getClass(), () -> FittedStages.parameters(stage), () -> FittedStages.data(stage));
    }
  }

  private static void addTrees(Transformer model, SparkImport importer) {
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
    importer.addTrees(
        model.getClass(),
        FittedStages.parameters(model),
        ((PredictionModel<?, ?>) model).numFeatures(),
        model instanceof ClassificationModel<?, ?> classifier ? classifier.numClasses() : 0,
        Arrays.stream(weights).boxed().toList(),
        nodes);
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
