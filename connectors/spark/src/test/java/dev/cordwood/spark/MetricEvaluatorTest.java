package dev.cordwood.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class MetricEvaluatorTest {
  private static Dataset<Row> scored(Dataset<Row> customers) {
    Cluster.spark();
    return ForestModel.fromFile(Frames.CHURN)
        .transform(customers)
        .selectExpr("*", "int(months + id % 30 < 35) as label", Frames.uniform(7) + " as weight");
  }

  @Test
  void mergedStatesGiveOneMachinesValueThoughATaskFailsOnce() throws TimeoutException {
    List<Row> rows = scored(Frames.customers(3000, 1)).collectAsList();
    Dataset<Row> spread = scored(Frames.failingOnceAt(Frames.customers(3000, 2), 2900));
    for (Metric<?> metric :
        List.of(Metrics.focalLoss(1.5), Metrics.auc(), Metrics.named("f1@0.3"))) {
      MetricEvaluator evaluator =
          new MetricEvaluator().setMetricName(metric.name()).setWeightCol("weight");
      try (FailedTasks failed = new FailedTasks()) {
        assertThat(evaluator.copy(ParamMap.empty()).evaluate(spread))
            .isEqualTo(onOneMachine(metric, rows));
        assertThat(failed.count()).isEqualTo(1);
      }
      assertThat(evaluator.isLargerBetter()).isEqualTo(metric.higherIsBetter());
    }
  }

  /// With this many partitions, the executors merge too.
  @Test
  void aMetricOfTheUsersOwnIsMergedInATree() {
    Dataset<Row> rows =
        Cluster.spark().range(0, 100, 1, 33).selectExpr("id as prediction", "1 as label");
    Metric<?> bias = Metrics.mean("bias", false, (predicted, label) -> predicted[0] - label[0]);
    assertThat(new MetricEvaluator().measure(rows, bias)).isEqualTo(48.5);
    Metrics.register(bias);
    assertThat(new MetricEvaluator().setMetricName("bias").evaluate(rows)).isEqualTo(48.5);
  }

  @Test
  void aRowOfArraysIsAQuery() {
    Dataset<Row> queries =
        Cluster.spark().range(2).selectExpr("array(id, 0.5) as prediction", "array(1, 0) as label");
    assertThat(new MetricEvaluator().setMetricName("ndcg@1").evaluate(queries)).isEqualTo(0.5);
    assertThatThrownBy(
            () -> new MetricEvaluator().measure(scored(Frames.customers(1, 1)), Metrics.ndcg(1)))
        .hasMessageContaining("takes a row for each query");
  }

  @Test
  void noOtherColumnStandsInForOneWithoutAName() {
    Dataset<Row> rows = Cluster.spark().range(3).selectExpr("id as label", "1 as weight");
    assertThatThrownBy(
            () -> new MetricEvaluator().setPredictionCol("").setWeightCol("weight").evaluate(rows))
        .hasMessageContaining("there is no column ''");
  }

  @Test
  void aWrongNameListsTheTrainersMetrics() {
    assertThatThrownBy(() -> new MetricEvaluator().setMetricName("f2"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("no metric 'f2'", "pinball@Q");
  }

  @Test
  void aNullIsNamed() {
    Dataset<Row> rows = Frames.customers(10, 1);
    MetricEvaluator evaluator =
        new MetricEvaluator().setPredictionCol("id").setLabelCol("usage_gb");
    assertThatThrownBy(() -> evaluator.evaluate(rows))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("column 'usage_gb' holds a null");
  }

  private static <S extends Serializable> double onOneMachine(Metric<S> metric, List<Row> rows) {
    S state = metric.create();
    for (Row row : rows) {
      metric.accumulate(
          state,
          row.<Vector>getAs("probability").toArray(),
          new double[] {row.<Integer>getAs("label")},
          row.<Double>getAs("weight"));
    }
    return metric.finish(state);
  }
}
