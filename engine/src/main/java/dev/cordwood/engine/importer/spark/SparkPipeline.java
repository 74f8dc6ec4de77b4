package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.importer.spark.tables.SparkNode;
import dev.cordwood.engine.model.Imputation;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.pipeline.Ensemble;
import dev.cordwood.engine.pipeline.PipelineBuilder;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Takes the stages of a pipeline in order, from a folder or from live objects, and makes one
/// forest of them.
final class SparkPipeline {
  private static final String FEATURE_PACKAGE = "org.apache.spark.ml.feature.";
  private static final String INDEXER = "StringIndexerModel";
  private static final String INDEX_TO_STRING = "IndexToString";

  private static final Map<String, Function<SparkStage, List<ColumnStep>>> READERS =
      Map.ofEntries(
          Map.entry(INDEXER, EncoderStages::stringIndexer),
          Map.entry("OneHotEncoderModel", EncoderStages::oneHotEncoder),
          Map.entry("VectorIndexerModel", EncoderStages::vectorIndexer),
          Map.entry("TargetEncoderModel", EncoderStages::targetEncoder),
          Map.entry("ImputerModel", NumberStages::imputer),
          Map.entry("Bucketizer", NumberStages::bucketizer),
          Map.entry("Binarizer", NumberStages::binarizer),
          Map.entry("StandardScalerModel", Scalers::standard),
          Map.entry("RobustScalerModel", Scalers::robust),
          Map.entry("MinMaxScalerModel", Scalers::minMax),
          Map.entry("MaxAbsScalerModel", Scalers::maxAbs),
          Map.entry("ElementwiseProduct", Scalers::elementwiseProduct),
          Map.entry("VectorAssembler", VectorStages::assembler),
          Map.entry("VectorSizeHint", VectorStages::sizeHint),
          Map.entry("VectorSlicer", VectorStages::slicer),
          Map.entry("ChiSqSelectorModel", VectorStages::selector),
          Map.entry("UnivariateFeatureSelectorModel", VectorStages::selector),
          Map.entry("VarianceThresholdSelectorModel", VectorStages::selector),
          Map.entry("PCAModel", VectorStages::pca),
          Map.entry("Normalizer", VectorStages::normalizer));

  private record Trees(SparkStage stage, SparkForest forest, List<SparkNode> nodes) {}

  private final List<ColumnStep> steps = new ArrayList<>();

  /// The labels of each column that an indexer makes.
  private final Map<String, List<String>> labelsByColumn = new HashMap<>();

  private @Nullable Trees trees;
  private List<String> classNames = List.of();

  /// Refuses a stage that holds no trees by its class alone, before any more of it is read.
  void requireSupported(String className) {
    String name = SparkStage.simpleName(className);
    boolean supported = trees == null ? READERS.containsKey(name) : name.equals(INDEX_TO_STRING);
    if (!supported || !className.equals(FEATURE_PACKAGE + name)) {
      throw Refusal.unsupported(
          "the stage %s is not supported %s the trees"
              .formatted(Refusal.quote(name), trees == null ? "before or in place of" : "after"));
    }
  }

  void add(SparkStage stage) {
    requireSupported(stage.className());
    String name = SparkStage.simpleName(stage.className());
    try {
      if (trees != null) {
        nameClasses(stage, trees.stage());
      } else {
        steps.addAll(READERS.getOrDefault(name, unused -> List.of()).apply(stage));
        Limits.check(steps.size(), Limits.MAX_SPARK_VECTOR, "or more columns");
      }
      if (name.equals(INDEXER)) {
        List<List<String>> labels = EncoderStages.labelsOf(stage);
        for (int column = 0; column < labels.size(); column++) {
          labelsByColumn.put(stage.output(column), labels.get(column));
        }
      }
    } catch (Refusal refusal) {
      throw refusal.in(stage.name());
    }
  }

  void addTrees(SparkStage stage, SparkForest forest, List<SparkNode> nodes) {
    if (trees != null) {
      throw Refusal.unsupported(
          "it has a second model, " + stage.name() + ", and only one is supported");
    }
    trees = new Trees(stage, forest, nodes);
    if (stage.has("labelCol")) {
      classNames = labelsByColumn.getOrDefault(stage.get("labelCol").text(), List.of());
    }
  }

  Model build() {
    if (trees == null) {
      throw Refusal.unrecognized("it has no decision tree, random forest or GBT model of Spark ML");
    }
    SparkForest forest = trees.forest();
    Objective objective = withClassNames(forest.objective(), forest.outputCount());
    if (steps.isEmpty()) {
      return forest.build(objective, trees.nodes());
    }
    PipelineBuilder pipeline = new PipelineBuilder(forest.source());
    SparkFrame frame = new SparkFrame(pipeline, steps);
    SparkColumn features = frame.features(trees.stage(), forest.featureCount());
    Ensemble ensemble =
        pipeline.addEnsemble(Collections.nCopies(forest.outputCount(), 0.0), Precision.FLOAT64);
    features.values().forEach(ensemble::addFeature);
    forest.addTrees(trees.nodes(), ensemble);
    Model model = pipeline.build(ensemble.margins(), List.of(), objective);
    return model.describedBy(
        model.metadata().withAttributes(Imputation.toAttributes(frame.imputations())));
  }

  /// Its own labels win over those of the label column.
  private void nameClasses(SparkStage indexToString, SparkStage trees) {
    if (indexToString.input(0).equals(trees.get("predictionCol").text())
        && indexToString.has("labels")
        && indexToString.get("labels").size() > 0) {
      classNames = indexToString.get("labels").texts();
    }
  }

  /// An indexer that keeps invalid labels gives a classifier one more class.
  private Objective withClassNames(Objective objective, int outputCount) {
    int count = objective.classCount(outputCount);
    List<String> names = new ArrayList<>(classNames);
    names.add(EncoderStages.UNKNOWN_LABEL);
    return classNames.isEmpty() || names.size() < count
        ? objective
        : objective.withClasses(names.subList(0, count), objective.threshold());
  }
}
