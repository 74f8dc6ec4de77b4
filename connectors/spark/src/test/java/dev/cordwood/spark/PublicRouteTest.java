package dev.cordwood.spark;

import static dev.cordwood.spark.Frames.CHURN;
import static dev.cordwood.spark.Frames.CHURN_FEATURES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// Without Spark's planner, the answers are those that come with it.
class PublicRouteTest {
  private static final String SETTING = "spark.cordwood.usePlanner";

  private final SparkSession spark = Cluster.spark();
  private final ForestModel churn = ForestModel.fromFile(CHURN);

  @AfterEach
  void allowThePlanner() {
    spark.conf().unset(SETTING);
  }

  @Test
  void everyOutputOfSeveralBlocksComesAfterColumnsThatAreLeftAsTheyWere() {
    Dataset<Row> rows =
        Frames.customers(2500, 2)
            .withMetadata("id", NominalAttribute.defaultAttr().toMetadata())
            .selectExpr(
                "*",
                "timestamp_micros(id * 1234567890123) as `a.b`",
                "map(string(id), array(struct(id, 'x'))) as twice",
                "null as twice");
    churn.setLeafCol("leaf").setShapCol("shap");
    assertSameByBothRoutes(() -> churn.transform(rows), "MapPartitions");
  }

  @Test
  void soDoVectorsArraysAndLabels() {
    Dataset<Row> vectors =
        Frames.vectors(
            Arrays.asList(
                Vectors.dense(3, 90, 4, 1),
                Vectors.sparse(4, new int[] {1}, new double[] {70}),
                null));
    assertSameByBothRoutes(() -> churn.transform(vectors), "MapPartitions");
    Dataset<Row> arrays =
        spark.range(70).selectExpr("array(id, 70.5, if(id % 2 = 0, null, 4), 20) as features");
    assertSameByBothRoutes(() -> churn.transform(arrays), "MapPartitions");
    Dataset<Row> colours =
        spark.range(4).selectExpr("array('blue', 'green', 'pink', null)[int(id)] as `The.Colour`");
    try (Forest forest = Forest.load(ForestModelTest.LABELLED.getBytes(UTF_8))) {
      assertSameByBothRoutes(
          () -> ForestModel.fromForest(forest).transform(colours), "MapPartitions");
    }
  }

  @Test
  void soDoesTheSqlFunction() {
    Dataset<Row> rows = Frames.customers(200, 1);
    String features = String.join(", ", CHURN_FEATURES);
    assertSameByBothRoutes(
        () -> {
          churn.register(spark, "either", "probability");
          return rows.selectExpr(
              "either(" + features + ") as a",
              "either(array(" + features + ")) as b",
              "either(id, null, 3, 0.5) as c");
        },
        "cordwood_struct_either");
  }

  @Test
  void soDoTrainingAndMetrics() {
    Dataset<Row> rows = Frames.customers(300, 2).selectExpr("*", "months > 30 as label");
    Supplier<Double> loss =
        () ->
            new MetricEvaluator()
                .setMetricName("log-loss")
                .evaluate(
                    new GbdtEstimator()
                        .setFeatureCols(CHURN_FEATURES.subList(1, 4))
                        .setLoss("logistic")
                        .setRounds(1)
                        .setMaxLeaves(3)
                        .fit(rows)
                        .transform(rows));
    double expected = loss.get();
    spark.conf().set(SETTING, false);
    assertThat(loss.get()).isEqualTo(expected);
  }

  @Test
  void aWrongSettingIsNamed() {
    spark.conf().set(SETTING, "off");
    assertThatThrownBy(() -> churn.transform(Frames.customers(1, 1)))
        .hasMessage(SETTING + " takes true or false, not 'off'");
  }

  private void assertSameByBothRoutes(Supplier<Dataset<Row>> query, String step) {
    spark.conf().set(SETTING, true);
    Dataset<Row> planned = query.get();
    List<Row> expected = planned.collectAsList();
    assertThat(planned.queryExecution().executedPlan().toString()).contains("ScoreInBlocks");
    spark.conf().set(SETTING, false);
    Dataset<Row> scored = query.get();
    assertThat(scored.queryExecution().executedPlan().toString())
        .contains(step)
        .doesNotContain("ScoreInBlocks");
    assertThat(scored.schema()).isEqualTo(planned.schema());
    assertThat(scored.collectAsList()).isEqualTo(expected);
  }
}
