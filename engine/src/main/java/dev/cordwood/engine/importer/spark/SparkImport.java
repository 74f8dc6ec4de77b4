package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.importer.spark.tables.SparkNode;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Refusal;
import java.util.List;

/// The Spark connector's one way into the importers, for a model that is a live object. Its methods
/// throw [ModelException].
public final class SparkImport {
  private final SparkKind kind;
  private final String name;

  /// `name` stands for the model in messages.
  public SparkImport(Class<?> type, String name) {
    this.name = name;
    this.kind =
        SparkKind.of(type.getName())
            .orElseThrow(
                () ->
                    noModel(
                        name,
                        "a %s is not a decision tree, random forest or GBT model of Spark ML; of a pipeline, pass that stage"
                            .formatted(type.getSimpleName())));
  }

  public static ModelException noModel(String name, String why) {
    return ForestAccess.exceptionOf(Refusal.unrecognized(why), name);
  }

  /// See [SparkForest] for the arguments.
  public Forest build(
      String version,
      int featureCount,
      int classCount,
      List<Double> thresholds,
      List<Double> treeWeights,
      List<SparkNode> nodes) {
    try {
      SparkForest forest =
          new SparkForest(kind, version, featureCount, classCount, thresholds, treeWeights);
      return ForestAccess.forestOf(forest.build(nodes), name);
    } catch (Refusal refusal) {
      throw ForestAccess.exceptionOf(refusal, name);
    }
  }
}
