package dev.cordwood.spark;

import static dev.cordwood.spark.Frames.CHURN;
import static dev.cordwood.spark.Frames.customers;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.importer.spark.SparkKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.stream.LongStream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import py4j.Gateway;

class ForestModelTest {
  /// Gives 10 for the colour green, 30 for a missing one, and else 20.
  static final String LABELLED =
      """
      tree
      version=v4
      num_class=1
      num_tree_per_iteration=1
      max_feature_idx=0
      objective=regression
      feature_names=the.colour
      feature_infos=-1:0:1
      tree_sizes=1

      Tree=0
      num_leaves=3
      num_cat=2
      split_feature=0 0
      threshold=0 1
      decision_type=9 9
      left_child=-1 -2
      right_child=1 -3
      leaf_value=10 20 30
      cat_boundaries=0 1 2
      cat_threshold=2 1

      end of trees

      pandas_categorical:[["blue", "green"]]
      """;

  private final SparkSession spark = Cluster.spark();
  private final ForestModel churn = ForestModel.fromFile(CHURN);

  @TempDir Path folder;

  @Test
  void namedColumnsGiveTheEnginesBitsThoughATaskFailsOnce() throws TimeoutException {
    int count = 7000;
    List<Row> scored;
    try (FailedTasks failed = new FailedTasks()) {
      // The failure comes after a block of its partition has gone out.
      Dataset<Row> rows = Frames.failingOnceAt(customers(count, 3), 1500);
      scored = churn.setLeafCol("leaf").setShapCol("shap").transform(rows).collectAsList();
      assertThat(failed.count()).isEqualTo(1);
    }
    assertThat(scored.stream().mapToLong(row -> row.getLong(0)).toArray())
        .isEqualTo(LongStream.range(0, count).toArray());
    try (Forest forest = Forest.load(Path.of(CHURN))) {
      double[] yes = expected(forest, Output.PREDICTION, scored);
      double[] margins = expected(forest, Output.MARGIN, scored);
      assertThat(column(scored, "prediction")).isEqualTo(expected(forest, Output.LABEL, scored));
      assertThat(column(scored, "probability"))
          .isEqualTo(
              Arrays.stream(yes).flatMap(p -> Arrays.stream(new double[] {1 - p, p})).toArray());
      assertThat(column(scored, "rawPrediction"))
          .isEqualTo(
              Arrays.stream(margins).flatMap(m -> Arrays.stream(new double[] {-m, m})).toArray());
      assertThat(column(scored, "leaf")).isEqualTo(expected(forest, Output.LEAF, scored));
      assertThat(column(scored, "shap")).isEqualTo(expected(forest, Output.SHAP, scored));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FOREST_REGRESSOR", "FOREST_CLASSIFIER", "BOOSTED_CLASSIFIER"})
  void standsInForSparksOwnModel(SparkKind kind) {
    PredictionModel<Vector, ?> model = SparkModels.of(kind);
    Dataset<Row> rows = SparkModels.rows().select("features");
    List<Row> theirs = model.transform(rows).collectAsList();
    Dataset<Row> ours = ForestModel.fromSpark(model).transform(rows);
    assertThat(ours.columns()).containsExactlyInAnyOrder(theirs.getFirst().schema().fieldNames());
    List<Row> scored = ours.collectAsList();
    for (String name : ours.columns()) {
      assertThat(column(scored, name)).containsExactly(column(theirs, name), within(1e-6));
    }
  }

  /// XGBoost takes an absent entry as missing, and Spark's vectors take it as 0.
  @ParameterizedTest
  @ValueSource(ints = {4, 300_000})
  void aVectorsFormDoesNotChangeItsScore(int width) throws IOException {
    String json =
        Files.readString(Path.of(CHURN))
            .replaceFirst("\"feature_names\":\\[.*?]", "\"feature_names\":[]")
            .replace("\"num_feature\":\"4\"", "\"num_feature\":\"" + width + "\"");
    Vector sparse = Vectors.sparse(width, new int[] {1}, new double[] {70});
    Dataset<Row> rows = Frames.vectors(Arrays.asList(sparse, sparse.toDense(), null, sparse));
    try (Forest wide = Forest.load(json.getBytes(UTF_8));
        Forest forest = Forest.load(Path.of(CHURN));
        Scorer scorer = Scorer.builder(forest).output(Output.MARGIN).build()) {
      double nan = Double.NaN;
      double zeros = scorer.predictOne(new double[] {0, 70, 0, 0});
      double missing = scorer.predictOne(new double[] {nan, nan, nan, nan});
      assertThat((double) scorer.predictOne(new double[] {nan, 70, nan, nan})).isNotEqualTo(zeros);
      assertThat(
              ForestModel.fromForest(wide).transform(rows).select("rawPrediction").collectAsList())
          .extracting(row -> row.<Vector>getAs(0).apply(1))
          .containsExactly(zeros, zeros, missing, zeros);
    }
  }

  @Test
  void labelsAreLookedUp() {
    Dataset<Row> rows =
        spark.range(4).selectExpr("array('blue', 'green', 'pink', null)[int(id)] as `The.Colour`");
    try (Forest forest = Forest.load(LABELLED.getBytes(UTF_8))) {
      assertThat(
              column(ForestModel.fromForest(forest).transform(rows).collectAsList(), "prediction"))
          .containsExactly(20, 10, 30, 30);
    }
  }

  @Test
  void savesAndLoadsInAPipeline() throws IOException {
    Dataset<Row> rows = customers(50, 2).withColumnRenamed("months", "age");
    churn
        .setFeatureCols(List.of("age", "monthly_fee", "support_calls", "usage_gb"))
        .setRounds(3)
        .setPredictionCol("leaves");
    String path = folder.resolve("pipeline").toString();
    new Pipeline().setStages(new PipelineStage[] {churn}).fit(rows).save(path);

    PipelineModel loaded = PipelineModel.load(path);
    assertThat(loaded.stages()[0].uid()).isEqualTo(churn.uid());
    List<Row> scored = loaded.transform(rows).withColumnRenamed("age", "months").collectAsList();
    assertThat(scored).isEqualTo(churn.transform(rows).collectAsList());
    Path cord = Path.of(path, "stages", "0_" + churn.uid(), "forest.cord");
    try (Forest forest = Forest.load(cord);
        Forest three = forest.firstRounds(3)) {
      assertThat(column(scored, "leaves")).isEqualTo(expected(three, Output.LABEL, scored));
      assertThat(column(scored, "leaves")).isNotEqualTo(expected(forest, Output.LABEL, scored));
    }
  }

  @Test
  void scoresAStream() throws TimeoutException, StreamingQueryException {
    Dataset<Row> rows = customers(200, 1);
    rows.write().parquet(folder.resolve("in").toString());
    churn
        .transform(
            spark.readStream().schema(rows.schema()).parquet(folder.resolve("in").toString()))
        .writeStream()
        .format("memory")
        .queryName("streamed")
        .option("checkpointLocation", folder.resolve("checkpoint").toString())
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();
    assertThat(spark.table("streamed").collectAsList())
        .isEqualTo(churn.transform(rows).collectAsList());
  }

  /// PySpark reaches the jar through this gateway, which picks among overloads by itself.
  @Test
  void py4jCanCallIt() {
    Gateway gateway = new Gateway(null);
    gateway.startup();
    String model =
        gateway.invoke("fromFile", "z:dev.cordwood.spark.ForestModel", List.of(CHURN)).getName();
    gateway.invoke("setFeatureCols", model, List.of(Frames.CHURN_FEATURES));
    gateway.invoke("register", model, List.of(spark, "from_python"));
    Dataset<Row> rows = customers(20, 1);
    var scored =
        (Dataset<?>) gateway.getObject(gateway.invoke("transform", model, List.of(rows)).getName());
    assertThat(
            scored
                .where("prediction = from_python(months, monthly_fee, support_calls, usage_gb)")
                .count())
        .isEqualTo(20);
  }

  @Test
  void mistakesAreNamedBeforeAnyJobRuns() {
    Dataset<Row> rows = customers(1, 1);
    assertRefused(() -> churn.transform(rows.drop("months")), "no column 'months'");
    assertRefused(
        () -> churn.transform(rows.withColumn("months", rows.col("id").cast("string"))),
        "feature 'months' takes numbers, and was given string");
    assertRefused(
        () -> churn.transform(rows.withColumnRenamed("id", "probability")),
        "already a column 'probability'");
    assertRefused(
        () -> ForestModel.fromFile(CHURN).setFeatureCols(List.of("id")).transform(rows),
        "one vector or 4 columns, and was given 1");
    assertRefused(() -> ForestModel.fromFile(CHURN).setRounds(21).transform(rows), "model's 20");
    assertRefused(() -> churn.register(spark, "f", "odds"), "no result 'odds'");
    assertRefused(
        () ->
            ForestModel.fromSpark(SparkModels.of(SparkKind.TREE_REGRESSOR))
                .register(spark, "f", "probability"),
        "gives no probabilities");
    assertThatThrownBy(() -> ForestModel.fromFile("../../examples/customers.csv"))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("customers.csv: it looks like a table");
    assertThatThrownBy(() -> ForestModel.fromFile(folder.toString()))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("no saved Spark ML or MLflow model");
    assertThatThrownBy(() -> ForestModel.fromFile(folder.resolve("absent").toString()))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("absent");
  }

  @Test
  void aVectorOfTheWrongSizeFailsTheJob() {
    Dataset<Row> scored = churn.transform(Frames.vectors(List.of(Vectors.dense(1, 2, 3))));
    assertThatThrownBy(scored::collectAsList)
        .hasMessageContaining("a row has 3 features, and the model takes 4");
  }

  private static void assertRefused(Runnable call, String words) {
    assertThatThrownBy(call::run)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(words);
  }

  private static double[] expected(Forest forest, Output output, List<Row> customers) {
    try (Scorer scorer = Scorer.builder(forest).output(output).build()) {
      double[] out = new double[customers.size() * scorer.outputWidth()];
      scorer.predict(
          customers.stream().map(Frames::features).flatMapToDouble(Arrays::stream).toArray(),
          customers.size(),
          out);
      return out;
    }
  }

  private static double[] column(List<Row> rows, String name) {
    return rows.stream()
        .map(row -> row.<Object>getAs(name))
        .map(
            value ->
                value instanceof Vector vector ? vector.toArray() : new double[] {(Double) value})
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
