package dev.cordwood.spark.submit;

import dev.cordwood.spark.ForestModel;
import dev.cordwood.spark.MetricEvaluator;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/// A user's job that scores in each way, and prints its answers.
public final class ScoringJob {
  private ScoringJob() {}

  /// Runs the job with each of several jars that hold it and Cordwood, in one JVM to save time.
  public static final class WithEachJar {
    private WithEachJar() {}

    /// Takes the churn model's file, and then the jars.
    public static void main(String[] arguments) throws Exception {
      ClassLoader spark = WithEachJar.class.getClassLoader();
      for (int i = 1; i < arguments.length; i++) {
        Path jar = Path.of(arguments[i]);
        System.out.println("== " + jar.getFileName());
        ClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, spark);
        Thread.currentThread().setContextClassLoader(loader);
        loader
            .loadClass("dev.cordwood.spark.submit.ScoringJob")
            .getMethod("run", String.class)
            .invoke(null, arguments[0]);
      }
    }
  }

  public static void run(String churn) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> rows =
        spark
            .range(0, 70, 1, 1)
            .selectExpr(
                "id as months",
                "70 as monthly_fee",
                "2 as support_calls",
                "20 as usage_gb",
                "0 as label");
    ForestModel model = ForestModel.fromFile(churn);
    double share = new MetricEvaluator().setMetricName("accuracy").evaluate(model.transform(rows));
    model.register(spark, "churn");
    Row leaving = spark.sql("select sum(churn(array(id, 70, 2, 20))) from range(70)").head();
    System.out.printf(
        "leaving %s by transform and %s by SQL%n",
        (double) Math.round(70 * (1 - share)), leaving.getDouble(0));
    spark.stop();
  }
}
