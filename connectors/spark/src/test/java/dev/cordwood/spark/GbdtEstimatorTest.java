package dev.cordwood.spark;

import static dev.cordwood.spark.Frames.CHURN_FEATURES;
import static dev.cordwood.spark.Frames.uniform;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.testkit.Depth;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Metrics;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Training across partitions gives the trees that one machine gives.
class GbdtEstimatorTest {
  private static final Schema NAMED = Schema.of(CHURN_FEATURES);

  @TempDir Path folder;

  private static Dataset<Row> labelled(int rows, int partitions) {
    return Frames.customers(rows, partitions)
        .selectExpr(
            "*",
            "sin(months / 9) + monthly_fee / 60 + nvl(support_calls % 2, 2) + "
                + uniform(5)
                + " as amount",
            uniform(6) + " * 2 as weight")
        .selectExpr("*", "amount > 2 as label", "int(amount > 1.5) + int(amount > 3) as grade");
  }

  private static GbdtEstimator named() {
    return new GbdtEstimator().setFeatureCols(CHURN_FEATURES);
  }

  /// More rows than the sketch keeps, so the bins come from merged samples.
  @Test
  void anyPartitioningGivesOneMachinesTreesThoughATaskFailsOnce() throws TimeoutException {
    int count = 70_000;
    GbdtEstimator estimator = named().setLoss("logistic").setRounds(2).setMaxLeaves(12);
    try (Forest alone =
            GbdtTrainer.builder()
                .loss(Loss.logistic())
                .rounds(2)
                .maxLeaves(12)
                .build()
                .train(onOneMachine(labelled(count, 1), "label").withSchema(NAMED));
        FailedTasks failed = new FailedTasks()) {
      assertSameTrees(estimator.fit(labelled(count, 1)), alone);
      assertSameTrees(estimator.fit(Frames.failingOnceAt(labelled(count, 3), 60_000)), alone);
      assertThat(failed.count()).as("one in each reading").isEqualTo(3);
    }
  }

  @Test
  void soDoClassesWeightsCategoriesSamplingAndEmptyPartitions() {
    Dataset<Row> rows =
        labelled(3000, 3)
            .where("id < 900 or id >= 2000")
            .withColumn("months", functions.expr("double(months)"));
    Dataset<Row> assembled =
        new VectorAssembler()
            .setInputCols(CHURN_FEATURES.toArray(String[]::new))
            .setOutputCol("features")
            .setHandleInvalid("keep")
            .transform(rows.withMetadata("months", NominalAttribute.defaultAttr().toMetadata()));
    ForestModel model =
        new GbdtEstimator()
            .setLabelCol("grade")
            .setWeightCol("weight")
            .setLoss("softmax")
            .setRounds(2)
            .setLearningRate(0.4)
            .setMaxBins(64)
            .setDepthWise(true)
            .setMaxDepth(3)
            .setMinLeafRows(40)
            .setMinGain(2)
            .setL1(0.5)
            .setL2(3)
            .setRowShare(0.7)
            .setFeatureShare(0.75)
            .setSeed(9)
            .fit(assembled);
    try (Forest alone =
        GbdtTrainer.builder()
            .loss(Loss.softmax())
            .rounds(2)
            .learningRate(0.4)
            .maxBins(64)
            .depthWise(true)
            .maxDepth(3)
            .minLeafRows(40)
            .minGain(2)
            .l1(0.5)
            .l2(3)
            .rowShare(0.7)
            .featureShare(0.75)
            .seed(9)
            .build()
            .train(
                onOneMachine(rows, "grade")
                    .withWeights(floats(rows, "weight"))
                    .withSchema(Schema.of(4).withCategories(0, List.of())))) {
      assertSameTrees(model, alone);
    }
  }

  @Test
  void soDoMoreCategoriesThanAByteHolds() {
    Dataset<Row> rows =
        labelled(9000, 3)
            .withColumn("months", functions.expr("double(id % 600)"))
            .withColumn("amount", functions.expr("amount + id % 600 % 7"))
            .withMetadata("months", NominalAttribute.defaultAttr().toMetadata());
    ForestModel model = named().setLabelCol("amount").setRounds(1).setMaxLeaves(6).fit(rows);
    try (Forest alone =
        GbdtTrainer.builder()
            .rounds(1)
            .maxLeaves(6)
            .build()
            .train(onOneMachine(rows, "amount").withSchema(NAMED.withCategories(0, List.of())))) {
      assertSameTrees(model, alone);
    }
  }

  @Test
  void soDoEarlyStoppingAndMonotoneConstraints() {
    Dataset<Row> rows = labelled(600, 3).selectExpr("*", "id >= 400 or id % 9 = 0 as held");
    ForestModel model =
        named()
            .setLabelCol("amount")
            .setLoss("pseudo-huber")
            .setDelta(0.7)
            .setMonotone(-1, 1, 0, 0)
            .setMaxLeaves(6)
            .setLearningRate(1)
            .setValidationIndicatorCol("held")
            .setMetricName("rmse")
            .setEarlyStopping(1)
            .fit(rows);
    try (TrainingRun run =
            GbdtTrainer.builder()
                .loss(Loss.pseudoHuber(0.7))
                .monotone(0, -1)
                .monotone(1, 1)
                .maxLeaves(6)
                .learningRate(1)
                .metric(Metrics.rmse())
                .earlyStopping(1)
                .build()
                .newRun(onOneMachine(rows.where("not held"), "amount").withSchema(NAMED))
                .validation(onOneMachine(rows.where("held"), "amount").withSchema(NAMED))
                .start();
        Forest alone = run.complete();
        Forest spread = model.toForest()) {
      assertThat(run.rounds()).hasSizeBetween(2, 20);
      assertThat(bytes(spread)).isEqualTo(bytes(alone));
    }
  }

  @Test
  void soDoQueriesThatAreSpreadOverThePartitions() {
    Dataset<Row> rows = labelled(600, 3).selectExpr("*", "concat('q', 10 + id % 23) as query");
    ForestModel model =
        named()
            .setLabelCol("grade")
            .setLoss("lambdarank")
            .setGroupCol("query")
            .setRounds(2)
            .setMaxLeaves(5)
            .setRowShare(0.8)
            .fit(rows);
    Dataset<Row> sorted = rows.orderBy("query", "id");
    int[] queries =
        sorted.collectAsList().stream().mapToInt(row -> (int) row.getLong(0) % 23).toArray();
    try (Forest alone =
        GbdtTrainer.builder()
            .loss(Loss.lambdaRank())
            .rounds(2)
            .maxLeaves(5)
            .rowShare(0.8)
            .build()
            .train(onOneMachine(sorted, "grade").withGroups(queries).withSchema(NAMED))) {
      assertSameTrees(model, alone);
    }
  }

  @Test
  void soDoSeveralTargets() {
    Dataset<Row> rows = labelled(400, 2).selectExpr("*", "array(label, grade = 2) as both");
    float[] targets = floats(rows.selectExpr("explode(both) as each"), "each");
    dev.cordwood.trainer.Dataset local =
        dev.cordwood.trainer.Dataset.of(features(rows), CHURN_FEATURES.size(), targets)
            .withSchema(NAMED);
    for (Loss loss : List.of(Loss.multiLabel(), Loss.quantile(0.6))) {
      GbdtEstimator estimator =
          named().setLabelCol("both").setLoss(loss.name()).setQuantile(0.6).setRounds(1);
      ForestModel model = estimator.setMaxLeaves(3).fit(rows);
      try (Forest alone =
              GbdtTrainer.builder().loss(loss).rounds(1).maxLeaves(3).build().train(local);
          Forest spread = model.toForest()) {
        assertThat(bytes(spread)).isEqualTo(bytes(alone));
      }
      assertThat(model.transform(rows).schema())
          .isEqualTo(estimator.transformSchema(rows.schema()));
    }
  }

  @Test
  void settingsThatDoNotFitTogetherAreNamed() {
    Dataset<Row> rows = labelled(100, 1).selectExpr("*", "false as never", "usage_gb > 9 as some");
    Map.of(
            "earlyStopping needs validationIndicatorCol", named().setEarlyStopping(3),
            "lambdarank loss needs groupCol", named().setLoss("lambdarank"),
            "ndcg@5 needs groupCol",
                named().setValidationIndicatorCol("label").setMetricName("ndcg@5"),
            "column 'id' takes booleans", named().setValidationIndicatorCol("id"),
            "column 'never' marks no row", named().setValidationIndicatorCol("never"),
            "column 'some' holds a null", named().setValidationIndicatorCol("some"),
            "monotone has 2 directions for 4 features", named().setMonotone(1, 0),
            "cannot hold under the quantile loss",
                named().setLoss("quantile").setMonotone(1, 0, 0, 0),
            "the Tweedie power", named().setLoss("tweedie").setPower(2),
            "3 alphas for 2 classes",
                named().setLoss("focal").setFocalGamma(1).setFocalAlpha(1, 2, 3))
        .forEach(
            (words, estimator) ->
                assertThatThrownBy(() -> estimator.fit(rows))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(words));
  }

  @Test
  void soDoesARunThatLosesAnExecutor() throws InterruptedException {
    Depth.assumeFull();
    SparkContext context = Cluster.spark().sparkContext();
    LongAccumulator rowsRead = context.longAccumulator();
    UDF1<Long, Boolean> counted =
        unused -> {
          rowsRead.add(1L);
          return true;
        };
    Dataset<Row> rows = labelled(2000, 4);
    // The kill takes a moment, so many rounds must be left after it.
    GbdtEstimator estimator = named().setLabelCol("amount").setRounds(30).setMaxLeaves(6);
    try (Forest alone =
            GbdtTrainer.builder()
                .rounds(30)
                .maxLeaves(6)
                .build()
                .train(onOneMachine(rows, "amount").withSchema(NAMED));
        ExecutorLoss loss = new ExecutorLoss(context, 11)) {
      assertSameTrees(estimator.fit(Frames.whereId(rows, counted)), alone);
      assertThat(rowsRead.value())
          .as("rows read, in three readings and after the loss")
          .isGreaterThan(3 * 2000);
      loss.awaitReplacement();
    }
  }

  @Test
  void isAStageOfAPipeline() throws IOException {
    String path = folder.resolve("pipeline").toString();
    GbdtEstimator estimator = named().setLoss("logistic").setRounds(1).setMaxLeaves(3);
    new Pipeline().setStages(new PipelineStage[] {estimator}).save(path);
    Dataset<Row> rows = labelled(500, 2);
    Dataset<Row> scored = Pipeline.load(path).fit(rows).transform(rows);
    assertThat(scored.schema()).isEqualTo(estimator.transformSchema(rows.schema()));
    assertThat(scored.select("probability").collectAsList().stream().distinct()).hasSize(3);
  }

  @Test
  void aClassifierCanFollowAnotherUnderOtherColumnNames() {
    Dataset<Row> rows =
        labelled(100, 1)
            .selectExpr("*", "0 as prediction", "0 as probability", "0 as rawPrediction");
    GbdtEstimator estimator =
        named()
            .setLoss("logistic")
            .setRounds(1)
            .setPredictionCol("")
            .setProbabilityCol("chances")
            .setRawPredictionCol("margins");
    Dataset<Row> scored = estimator.fit(rows).transform(rows);
    assertThat(scored.columns()).endsWith("rawPrediction", "chances", "margins");
    assertThat(scored.schema()).isEqualTo(estimator.transformSchema(rows.schema()));
  }

  @Test
  void unusableDataIsNamed() {
    Dataset<Row> rows = labelled(100, 2);
    assertRefused(named().setLabelCol("usage_gb"), rows, "column 'usage_gb' holds a null");
    assertRefused(named(), rows.where("label"), "the target is constant");
    assertRefused(named(), rows.where("false"), "the data has no rows");
    assertRefused(
        named().setLoss("logistic").setLabelCol("id"),
        rows.where("id < 2 or id = 60"),
        "partition 1: the target of row 1 is 60");
    assertThatThrownBy(() -> named().setMaxLeaves(1).fit(rows))
        .hasMessageContaining("the number of leaves");
    assertThatThrownBy(() -> named().setLoss("hinge")).hasMessageContaining("hinge");
    assertThat(Cluster.spark().sparkContext().getPersistentRDDs().toString())
        .doesNotContain("binned rows");
  }

  @Test
  void rowsThatChangeBetweenReadingsAreRefused() {
    // Each reading is a stage of its own, and keeps another number of rows.
    UDF1<Long, Boolean> kept = id -> id >= TaskContext.get().stageId() % 50;
    assertRefused(
        named(),
        Frames.whereId(labelled(200, 1), kept),
        "the rows changed when Spark computed them again");
  }

  private static void assertRefused(GbdtEstimator estimator, Dataset<Row> rows, String words) {
    assertThatThrownBy(() -> estimator.fit(rows))
        .isInstanceOf(DataException.class)
        .hasMessageContaining(words);
  }

  private static dev.cordwood.trainer.Dataset onOneMachine(Dataset<Row> rows, String label) {
    return dev.cordwood.trainer.Dataset.of(
        features(rows), CHURN_FEATURES.size(), floats(rows, label));
  }

  private static double[] features(Dataset<Row> rows) {
    return rows.collectAsList().stream()
        .map(Frames::features)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static byte[] bytes(Forest forest) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    forest.save(file);
    return file.toByteArray();
  }

  private static float[] floats(Dataset<Row> rows, String column) {
    List<Row> cells = rows.selectExpr("double(" + column + ")").collectAsList();
    float[] values = new float[cells.size()];
    IntStream.range(0, values.length).forEach(i -> values[i] = (float) cells.get(i).getDouble(0));
    return values;
  }

  private static void assertSameTrees(ForestModel model, Forest alone) {
    try (Forest spread = model.toForest()) {
      Forests.assertSameTrees(spread, alone);
      assertThat(spread.featureNames()).isEqualTo(alone.featureNames());
    }
  }
}
