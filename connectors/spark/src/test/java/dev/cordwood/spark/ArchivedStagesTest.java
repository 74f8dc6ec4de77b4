package dev.cordwood.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/// Folders that a release saved must load in every later one.
class ArchivedStagesTest {
  private static final String ARCHIVE = "src/test/resources/archive/";

  private final Dataset<Row> rows =
      Cluster.spark().range(0, 100, 1, 1).selectExpr("id", "id >= 40 as late");

  @Test
  void aModelScoresAndAnEvaluatorMeasuresAsTheyDid() {
    Dataset<Row> scored = ForestModel.load(ARCHIVE + "forest-model-1").transform(rows);
    List<Row> answers = scored.select("guess").collectAsList();
    // The first of its two rounds takes each side from the mean of 0.6 halfway to 0 or 1.
    assertThat(answers.subList(39, 41))
        .extracting(answer -> (float) answer.getDouble(0))
        .containsExactly(0.3f, 0.8f);
    MetricEvaluator evaluator = MetricEvaluator.load(ARCHIVE + "metric-evaluator-1");
    assertThat((float) evaluator.evaluate(scored)).isEqualTo(0.24f);
  }

  @Test
  void anEstimatorKeepsItsSettings() {
    GbdtEstimator estimator = GbdtEstimator.load(ARCHIVE + "gbdt-estimator-1");
    assertThat(estimator.getOrDefault(estimator.featureCols())).containsExactly("id");
    assertThat(estimator.getOrDefault(estimator.labelCol())).isEqualTo("late");
    assertThat(estimator.getOrDefault(estimator.loss())).isEqualTo("squared");
    assertThat(estimator.getOrDefault(estimator.rounds())).isEqualTo(2);
    assertThat(estimator.getOrDefault(estimator.learningRate())).isEqualTo(0.5);
    assertThat(estimator.getOrDefault(estimator.seed())).isEqualTo(7L);
  }

  @Test
  void anEstimatorKeepsTheSettingsOfTheSecondRelease() {
    GbdtEstimator estimator = GbdtEstimator.load(ARCHIVE + "gbdt-estimator-2");
    assertThat(estimator.getOrDefault(estimator.loss())).isEqualTo("focal");
    assertThat(estimator.getOrDefault(estimator.focalGamma())).isEqualTo(1.5);
    assertThat(estimator.getOrDefault(estimator.focalAlpha())).containsExactly(0.25, 0.75);
    assertThat(estimator.getOrDefault(estimator.delta())).isEqualTo(2.0);
    assertThat(estimator.getOrDefault(estimator.quantile())).isEqualTo(0.9);
    assertThat(estimator.getOrDefault(estimator.power())).isEqualTo(1.25);
    assertThat(estimator.getOrDefault(estimator.monotone())).containsExactly(1, 0, -1);
    assertThat(estimator.getOrDefault(estimator.groupCol())).isEqualTo("query");
    assertThat(estimator.getOrDefault(estimator.validationIndicatorCol())).isEqualTo("held");
    assertThat(estimator.getOrDefault(estimator.earlyStopping())).isEqualTo(3);
    assertThat(estimator.getOrDefault(estimator.metricName())).isEqualTo("auc-macro");
  }
}
