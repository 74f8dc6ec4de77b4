package dev.cordwood.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.importer.spark.SparkKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.feature.Binarizer;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tree.CategoricalSplit;
import org.apache.spark.ml.tree.ContinuousSplit;
import org.apache.spark.ml.tree.DecisionTreeModel;
import org.apache.spark.ml.tree.InternalNode;
import org.apache.spark.ml.tree.Node;
import org.apache.spark.ml.tree.Split;
import org.apache.spark.ml.tree.TreeEnsembleModel;
import org.apache.spark.ml.util.MLWritable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// Imported models give Spark's own answers, on rows at and beside every threshold.
class SparkImportTest {
  /// Leaves are float32, and the values are of order 1.
  private static final double TOLERANCE = 1e-6;

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void liveObjectsAndFoldersGiveSparksAnswers(SparkKind kind) throws IOException {
    PredictionModel<Vector, ?> model = SparkModels.of(kind);
    ((MLWritable) model).save(folder.resolve("model").toString());
    try (Forest live = ForestModel.fromSpark(model).toForest();
        Forest saved = Forest.load(folder.resolve("model"))) {
      assertSameAnswers(live, model);
      live.save(folder.resolve("live.cord"));
      saved.save(folder.resolve("saved.cord"));
    }
    assertThat(folder.resolve("saved.cord"))
        .hasBinaryContent(Files.readAllBytes(folder.resolve("live.cord")));
  }

  @Test
  void theModelsHaveBothFormsOfCategorySplit() {
    List<Boolean> leftIsSmaller =
        Arrays.stream(SparkKind.values())
            .flatMap(kind -> splits(SparkModels.of(kind)))
            .filter(CategoricalSplit.class::isInstance)
            .map(CategoricalSplit.class::cast)
            .map(split -> split.leftCategories().length <= split.numCategories() / 2)
            .toList();
    assertThat(leftIsSmaller).contains(true, false);
  }

  @ParameterizedTest
  @EnumSource(names = {"TREE_CLASSIFIER", "BOOSTED_CLASSIFIER"})
  void thresholdsOfTwoClassesMoveTheLabel(SparkKind kind) throws IOException {
    ProbabilisticClassificationModel<Vector, ?> model = withThresholds(kind, 0.11, 0.9);
    ((MLWritable) model).save(folder.resolve("model").toString());
    try (Forest forest = Forest.load(folder.resolve("model"))) {
      List<Vector> rows = edgeRows(model);
      double[] labels = rows.stream().mapToDouble(row -> label(model, row)).toArray();
      assertThat(score(forest, Output.LABEL, rows)).containsExactly(labels);
      assertThat(labels)
          .isNotEqualTo(rows.stream().mapToDouble(SparkModels.of(kind)::predict).toArray());
    }
  }

  @Test
  void thresholdsOfMoreClassesKeepTheProbabilitiesAndRefuseLabels() {
    ProbabilisticClassificationModel<Vector, ?> model =
        withThresholds(SparkKind.FOREST_CLASSIFIER, 0.2, 0.5, 0.3);
    try (Forest forest = ForestModel.fromSpark(model).toForest()) {
      Vector row = edgeRows(model).getFirst();
      assertThat(score(forest, Output.PREDICTION, List.of(row)))
          .containsExactly(model.predictProbability(row).toArray(), within(TOLERANCE));
      assertThatThrownBy(() -> Scorer.builder(forest).output(Output.LABEL).build())
          .hasMessageContaining("with class thresholds");
    }
  }

  @Test
  void otherStagesAreRefusedByName() {
    assertThatThrownBy(() -> ForestModel.fromSpark(new Binarizer()))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("a Binarizer is not a decision tree");
  }

  @SuppressWarnings("unchecked") // Every tree classifier takes vectors.
  private static ProbabilisticClassificationModel<Vector, ?> withThresholds(
      SparkKind kind, double... thresholds) {
    var model =
        (ProbabilisticClassificationModel<Vector, ?>) SparkModels.of(kind).copy(ParamMap.empty());
    return model.setThresholds(thresholds);
  }

  /// As `transform` finds it. A single tree's `predict` ignores thresholds.
  private static double label(ProbabilisticClassificationModel<Vector, ?> model, Vector row) {
    return model.probability2prediction(model.predictProbability(row));
  }

  private static void assertSameAnswers(Forest forest, PredictionModel<Vector, ?> model) {
    List<Vector> rows = edgeRows(model);
    assertThat(score(forest, Output.LEAF, rows))
        .containsExactly(
            rows.stream()
                .flatMapToDouble(row -> trees(model).mapToDouble(tree -> tree.predictLeaf(row)))
                .toArray());
    double[] predictions = rows.stream().mapToDouble(model::predict).toArray();
    if (model instanceof ProbabilisticClassificationModel<Vector, ?> classifier) {
      assertThat(score(forest, Output.LABEL, rows)).containsExactly(predictions);
      predictions =
          rows.stream()
              .flatMapToDouble(row -> Arrays.stream(classifier.predictProbability(row).toArray()))
              .toArray();
    }
    assertThat(score(forest, Output.PREDICTION, rows))
        .containsExactly(predictions, within(TOLERANCE));
  }

  private static double[] score(Forest forest, Output output, List<Vector> rows) {
    try (Scorer scorer = Scorer.builder(forest).output(output).build()) {
      double[] out = new double[rows.size() * scorer.outputWidth()];
      scorer.predict(
          rows.stream().flatMapToDouble(row -> Arrays.stream(row.toArray())).toArray(),
          rows.size(),
          out);
      return out;
    }
  }

  private static List<Vector> edgeRows(PredictionModel<Vector, ?> model) {
    List<List<Double>> values = new ArrayList<>();
    for (int feature = 0; feature < SparkModels.FEATURES; feature++) {
      values.add(new ArrayList<>(List.of(Double.NaN, -0.0, -1.0, 1.5, 99.0)));
    }
    splits(model)
        .forEach(
            split -> {
              List<Double> own = values.get(split.featureIndex());
              if (split instanceof ContinuousSplit numeric) {
                double cut = numeric.threshold();
                own.addAll(List.of(cut, Math.nextUp(cut), Math.nextDown(cut)));
              } else {
                own.addAll(Stream.iterate(0.0, c -> c + 1).limit(SparkModels.CATEGORIES).toList());
              }
            });
    Random random = new Random(1);
    return Stream.generate(
            () ->
                Vectors.dense(
                    values.stream()
                        .mapToDouble(own -> own.get(random.nextInt(own.size())))
                        .toArray()))
        .limit(1500)
        .toList();
  }

  private static Stream<DecisionTreeModel> trees(PredictionModel<Vector, ?> model) {
    return model instanceof TreeEnsembleModel<?> ensemble
        ? Arrays.stream(ensemble.trees())
        : Stream.of((DecisionTreeModel) model);
  }

  private static Stream<Split> splits(PredictionModel<Vector, ?> model) {
    return trees(model).flatMap(tree -> splits(tree.rootNode()));
  }

  private static Stream<Split> splits(Node node) {
    return node instanceof InternalNode split
        ? Stream.of(Stream.of(split.split()), splits(split.leftChild()), splits(split.rightChild()))
            .flatMap(each -> each)
        : Stream.empty();
  }
}
