package dev.cordwood.spark.submit;

import dev.cordwood.spark.ForestModel;
import dev.cordwood.spark.GbdtEstimator;
import dev.cordwood.spark.MetricEvaluator;
import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/// A user's job: it trains, saves, loads and measures a model, and scores in SQL with another.
public final class Application {
  private Application() {}

  /// Takes the churn model's file, and a folder to save in.
  public static void main(String[] arguments) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> rows =
        spark.range(0, 100, 1, 2).selectExpr("id", "id >= 40 as label", "id % 10 = 5 as held");
    new GbdtEstimator()
        .setFeatureCols(List.of("id"))
        .setValidationIndicatorCol("held")
        .setLoss("logistic")
        .setRounds(1)
        .setLearningRate(1)
        .fit(rows)
        .save(arguments[1]);
    Dataset<Row> scored = ForestModel.load(arguments[1]).transform(rows);
    double accuracy = new MetricEvaluator().setMetricName("accuracy").evaluate(scored);
    ForestModel.fromFile(arguments[0]).register(spark, "churn");
    Row leaving = spark.sql("select sum(churn(id, 70, 2, 20)) from range(70)").head();
    boolean operator = scored.queryExecution().executedPlan().toString().contains("ScoreInBlocks");
    System.out.printf(
        "accuracy %s, leaving %s, operator %s, on Spark %s and Java %s%n",
        accuracy, leaving.getDouble(0), operator, spark.version(), Runtime.version().feature());
    spark.stop();
  }
}
