package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.importer.spark.tables.SparkNode;
import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.json.JsonValues;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Refusal;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/// The Spark connector's one way into the importers, for a model whose stages are live objects. It
/// takes each as Spark would save it: parameters as one JSON object, and data as rows.
public final class SparkImport {
  private final SparkPipeline pipeline = new SparkPipeline();
  private final String version;

  private SparkImport(String version) {
    this.version = version;
  }

  /// A forest of the stages that `stages` adds. `name` stands for it in messages.
  ///
  /// @throws ModelException if they cannot be scored exactly
  public static Forest read(String name, String sparkVersion, Consumer<SparkImport> stages) {
    try {
      SparkImport importer = new SparkImport(sparkVersion);
      stages.accept(importer);
      return ForestAccess.forestOf(importer.pipeline.build(), name);
    } catch (Refusal refusal) {
      throw ForestAccess.exceptionOf(refusal, name);
    }
  }

  public static ModelException noModel(String name, String why) {
    return ForestAccess.exceptionOf(Refusal.unrecognized(why), name);
  }

  public static boolean holdsTrees(Class<?> type) {
    return SparkKind.of(type.getName()).isPresent();
  }

  /// Adds a stage without trees. Nothing is asked of one that is not supported.
  public void addStage(
      Class<?> type, Supplier<String> parameters, Supplier<List<Map<String, Object>>> data) {
    pipeline.requireSupported(type.getName());
    pipeline.add(stage(type, parameters.get(), JsonValues.of(data.get(), "data").items()));
  }

  /// Adds a stage that [#holdsTrees]. See [SparkForest] for the arguments.
  public void addTrees(
      Class<?> type,
      String parameters,
      int featureCount,
      int classCount,
      List<Double> treeWeights,
      List<SparkNode> nodes) {
    SparkStage stage = stage(type, parameters, List.of());
    SparkKind kind = SparkKind.of(type.getName()).orElseThrow();
    pipeline.addTrees(
        stage,
        new SparkForest(kind, version, featureCount, classCount, stage.thresholds(), treeWeights),
        nodes);
  }

  private static SparkStage stage(Class<?> type, String parameters, List<Json> rows) {
    return new SparkStage(type.getName(), JsonReader.parse(parameters).fields(), rows);
  }
}
