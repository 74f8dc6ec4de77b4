package dev.cordwood.spark;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.spark.rows.Columns;
import dev.cordwood.spark.rows.FeatureColumns;
import dev.cordwood.spark.rows.FeatureReader;
import dev.cordwood.spark.scoring.Query;
import dev.cordwood.spark.scoring.Result;
import dev.cordwood.spark.scoring.RouteChoice;
import dev.cordwood.spark.scoring.ScoringRoute;
import dev.cordwood.spark.scoring.SharedForest;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/// Scores a data frame with a [Forest], and gives the columns that Spark ML's own models give.
///
/// ```java
/// Dataset<Row> scored = ForestModel.fromFile("churn.json").transform(customers);
/// ```
///
/// Features come from [#featureCols] or [#featuresCol]. With neither set, they come from the
/// columns that the forest names, or else from `features`. A null is missing. An output column
/// whose name is empty is left out.
public final class ForestModel extends Model<ForestModel> implements MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final SharedForest forest;
  private final Param<String> featuresCol;
  private final StringArrayParam featureCols;
  private final IntParam rounds;
  private final EnumMap<Result, Param<String>> outputCols = new EnumMap<>(Result.class);

  /// Only for Spark Connect, which lists the stages that it may load by such a constructor. Use
  /// [#fromFile] or another factory method.
  ///
  /// @throws UnsupportedOperationException always, as a model needs a forest
  public ForestModel() {
    throw new UnsupportedOperationException(
        "a ForestModel needs a forest; use fromFile, fromSpark, fromForest or load");
  }

  ForestModel(SharedForest forest) {
    this(Identifiable.randomUID("ForestModel"), forest);
  }

  ForestModel(String uid, SharedForest forest) {
    this.uid = uid;
    this.forest = forest;
    featuresCol = TextParams.column(uid, "featuresCol", "a vector or array column of all features");
    featureCols = new StringArrayParam(this, "featureCols", "a column for each feature");
    rounds = new IntParam(uid, "rounds", "the rounds to use; 0 for the best, or else all");
    for (Result result : Result.values()) {
      String label = result.label();
      outputCols.put(
          result, TextParams.column(uid, label + "Col", "the " + label + " column's name"));
    }
    setDefault(featuresCol, "features");
    setDefault(rounds, 0);
    outputCols.forEach(
        (result, param) ->
            setDefault(param, result.isUsualFor(forest.open().forest()) ? result.label() : ""));
  }

  /// Imports a model file in any format that Cordwood reads, or a folder that Spark ML or MLflow
  /// saved, from any file system that the active session can reach.
  ///
  /// @throws ModelException if it is no model, is damaged, or cannot be scored exactly
  /// @throws java.io.UncheckedIOException if it cannot be read
  public static ForestModel fromFile(String path) {
    return ModelStorage.importFrom(path, SparkSession.active());
  }

  /// Copies a forest, which the caller may then close.
  public static ForestModel fromForest(Forest forest) {
    return new ForestModel(new SharedForest(forest));
  }

  /// Imports a decision tree, random forest or GBT model of Spark ML with its column names, or a
  /// fitted pipeline or tuner that holds one. A pipeline then takes the columns that it took.
  ///
  /// @throws ModelException if it is another kind of model, or has a stage that is not supported
  public static ForestModel fromSpark(Transformer model) {
    return FittedModels.convert(model);
  }

  /// Loads what [#save] wrote.
  public static ForestModel load(String path) {
    return read().load(path);
  }

  /// The reader that a pipeline loads this stage with.
  public static MLReader<ForestModel> read() {
    return new ModelStorage.Reader();
  }

  @Override
  public MLWriter write() {
    return new ModelStorage.Writer(this, forest);
  }

  /// A copy of the forest, which the caller must close.
  public Forest toForest() {
    return forest.copy();
  }

  /// Makes `name(features)` and `name(feature, feature, ...)` give the prediction in SQL.
  public void register(SparkSession spark, String name) {
    register(spark, name, Result.PREDICTION.label());
  }

  /// As [#register(SparkSession, String)], for `prediction`, `probability`, `rawPrediction`, `leaf`
  /// or `shap`.
  public void register(SparkSession spark, String name, String result) {
    Result wanted = Result.labelled(result);
    RouteChoice.of(spark).register(spark, name, forest.query(spark, wanted, roundsToUse()));
  }

  @Override
  public Dataset<Row> transform(Dataset<?> rows) {
    StructType unused = transformSchema(rows.schema());
    SparkSession spark = rows.sparkSession();
    ScoringRoute route = RouteChoice.of(spark);
    SequencedMap<String, Query> queries = new LinkedHashMap<>();
    outputs()
        .forEach((result, name) -> queries.put(name, forest.query(spark, result, roundsToUse())));
    List<String> inputs =
        inputs(rows.schema()).stream()
            .map(name -> Columns.field(rows.schema(), name).name())
            .toList();
    return route.score(rows, inputs, queries);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    List<String> inputs = inputs(schema);
    FeatureReader unused =
        FeatureReader.of(
            forest.open().forest(),
            Columns.types(schema, inputs),
            IntStream.range(0, inputs.size()).toArray());
    StructType extended = schema;
    for (Map.Entry<Result, String> output : outputs().entrySet()) {
      extended =
          Columns.add(extended, output.getValue(), forest.type(output.getKey(), roundsToUse()));
    }
    return extended;
  }

  @Override
  public ForestModel copy(ParamMap extra) {
    return copyValues(new ForestModel(uid, forest), extra).setParent(parent());
  }

  /// The bytes of the forest's file, which Spark Connect counts against its cache of models.
  @Override
  public long estimatedSize() {
    return forest.fileBytes();
  }

  @Override
  public String uid() {
    return uid;
  }

  /// One column that holds all features: a Spark ML vector, or an array of numbers.
  public Param<String> featuresCol() {
    return featuresCol;
  }

  /// A column for each feature, in the forest's order. It wins over [#featuresCol].
  public StringArrayParam featureCols() {
    return featureCols;
  }

  /// How many rounds to use. The default, 0, stands for the best iteration, or else all.
  public IntParam rounds() {
    return rounds;
  }

  /// A classifier's class, counted from 0, or a regressor's value. Several targets make a vector.
  public Param<String> predictionCol() {
    return outputCol(Result.PREDICTION);
  }

  /// A classifier's vector of probabilities, one for each class.
  public Param<String> probabilityCol() {
    return outputCol(Result.PROBABILITY);
  }

  /// The margins; for two classes and one margin `m`, the vector of `-m` and `m`. A regressor gives
  /// it only when it is set.
  public Param<String> rawPredictionCol() {
    return outputCol(Result.RAW_PREDICTION);
  }

  /// A vector of the leaf that each tree reaches. It is left out unless set.
  public Param<String> leafCol() {
    return outputCol(Result.LEAF);
  }

  /// A vector of SHAP values, as [dev.cordwood.engine.Output#SHAP] lays them out. It is left out
  /// unless set.
  public Param<String> shapCol() {
    return outputCol(Result.SHAP);
  }

  /// Sets [#featuresCol].
  public ForestModel setFeaturesCol(String name) {
    return with(featuresCol, name);
  }

  /// Sets [#featureCols].
  public ForestModel setFeatureCols(List<String> names) {
    return with(featureCols, names.toArray(String[]::new));
  }

  /// Sets [#rounds].
  public ForestModel setRounds(int count) {
    return with(rounds, count);
  }

  /// Sets [#predictionCol].
  public ForestModel setPredictionCol(String name) {
    return with(predictionCol(), name);
  }

  /// Sets [#probabilityCol].
  public ForestModel setProbabilityCol(String name) {
    return with(probabilityCol(), name);
  }

  /// Sets [#rawPredictionCol].
  public ForestModel setRawPredictionCol(String name) {
    return with(rawPredictionCol(), name);
  }

  /// Sets [#leafCol].
  public ForestModel setLeafCol(String name) {
    return with(leafCol(), name);
  }

  /// Sets [#shapCol].
  public ForestModel setShapCol(String name) {
    return with(shapCol(), name);
  }

  private <T> ForestModel with(Param<T> param, T value) {
    set(param, value);
    return this;
  }

  private Param<String> outputCol(Result result) {
    return requireNonNull(outputCols.get(result));
  }

  private int roundsToUse() {
    return (Integer) getOrDefault(rounds);
  }

  private Map<Result, String> outputs() {
    Map<Result, String> names = new EnumMap<>(Result.class);
    outputCols.forEach((result, param) -> names.put(result, getOrDefault(param)));
    names.values().removeIf(String::isEmpty);
    return names;
  }

  private List<String> inputs(StructType schema) {
    if (isSet(featureCols)) {
      return List.of(getOrDefault(featureCols));
    }
    String packed = getOrDefault(featuresCol);
    return isSet(featuresCol)
        ? List.of(packed)
        : FeatureColumns.chosenIn(schema, forest.open().forest(), packed);
  }
}
