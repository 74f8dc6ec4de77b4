package dev.cordwood.spark.bench;

import dev.cordwood.spark.ForestModel;
import dev.cordwood.spark.GbdtEstimator;
import dev.cordwood.spark.MetricEvaluator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.GBTClassifier;
import org.apache.spark.ml.classification.RandomForestClassifier;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.GBTRegressor;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/// Times Cordwood beside Spark ML, in one JVM on two cores; see `docs/scoring/spark.md`.
public final class SparkBenchmark {
  private static final int FEATURES = 28;
  private static final int CORES = 2;
  private static final int SCORED_ROWS = 500_000;
  private static final int TRAINING_ROWS = 500_000;
  private static final int SMALL_ROWS = 20_000;
  private static final int TIMINGS = 3;
  private static final int WARM_UP_SECONDS = 3;

  private record Case(String name, Estimator<?> estimator) {}

  private static final List<Case> CASES =
      List.of(
          new Case(
              "GBT regressor, 100 trees, depth 6",
              new GBTRegressor().setMaxIter(100).setMaxDepth(6).setLabelCol("amount")),
          new Case(
              "GBT classifier, 100 trees, depth 6",
              new GBTClassifier().setMaxIter(100).setMaxDepth(6)),
          new Case(
              "Forest classifier, 100 trees, depth 8",
              new RandomForestClassifier().setNumTrees(100).setMaxDepth(8)),
          new Case("GBT regressor, 20 trees, depth 5", new GBTRegressor().setLabelCol("amount")));

  private final SparkSession spark =
      SparkSession.builder()
          .master("local[" + CORES + "]")
          .config("spark.ui.enabled", false)
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .getOrCreate();

  private SparkBenchmark() {}

  /// Takes the folder that keeps the models, and then `models`, `scoring` or `training`.
  public static void main(String[] arguments) throws IOException {
    SparkBenchmark benchmark = new SparkBenchmark();
    Path folder = Path.of(arguments[0]);
    switch (arguments[1]) {
      case "models" -> benchmark.models(folder);
      case "scoring" -> benchmark.scoring(benchmark.models(folder));
      case "training" -> benchmark.training();
      default -> throw new IllegalArgumentException(arguments[1]);
    }
    benchmark.spark.stop();
  }

  /// Spark trains each model once.
  private List<Transformer> models(Path folder) throws IOException {
    List<Transformer> models = new ArrayList<>();
    for (Case each : CASES) {
      Path saved = folder.resolve(each.name().replaceAll("\\W+", "-"));
      if (!Files.exists(saved)) {
        new Pipeline()
            .setStages(new PipelineStage[] {each.estimator()})
            .fit(rows(-SMALL_ROWS, 0))
            .save(saved.toString());
      }
      models.add(PipelineModel.load(saved.toString()).stages()[0]);
    }
    return models;
  }

  private void scoring(List<Transformer> models) {
    Dataset<Row> rows = rows(0, SCORED_ROWS);
    double reading = medianSeconds(() -> drain(rows.select("features")));
    print("Reading %,d cached rows alone takes %.3f s.%n", SCORED_ROWS, reading);
    print("| Model | Columns | Spark ML, s | Cordwood, s | Ratio |%n|---|--:|--:|--:|--:|");
    for (int i = 0; i < models.size(); i++) {
      Transformer theirs = models.get(i);
      Transformer ours = ForestModel.fromSpark(theirs);
      requireAgreement(theirs, ours, rows.limit(SMALL_ROWS));
      String[] outputs = ours.transform(rows).drop(rows.columns()).columns();
      double sparks = medianSeconds(() -> drain(theirs.transform(rows).selectExpr(outputs)));
      double cordwoods = medianSeconds(() -> drain(ours.transform(rows).selectExpr(outputs)));
      print(
          "| %s | %d | %.2f | %.3f | %.1fx |",
          CASES.get(i).name(), outputs.length, sparks, cordwoods, sparks / cordwoods);
    }
  }

  private void training() {
    Dataset<Row> rows = rows(0, TRAINING_ROWS);
    Dataset<Row> heldOut = rows(TRAINING_ROWS, TRAINING_ROWS + 100_000);
    Supplier<GbdtEstimator> ours = () -> new GbdtEstimator().setLoss("logistic").setRounds(20);
    List<Case> trainers =
        List.of(
            new Case("Spark ML, depth 5, 32 bins", new GBTClassifier().setMaxIter(20)),
            new Case(
                "Cordwood, depth 5, 32 bins",
                ours.get().setDepthWise(true).setMaxDepth(5).setMaxBins(32)),
            new Case(
                "The same, at a learning rate of 0.2",
                ours.get().setDepthWise(true).setMaxDepth(5).setMaxBins(32).setLearningRate(0.2)),
            new Case("Cordwood, 31 leaves, 256 bins", ours.get()));
    print("| 20 rounds, %,d rows | First fit, s | Second fit, s | Held-out AUC |", TRAINING_ROWS);
    print("|---|--:|--:|--:|");
    for (Case trainer : trainers) {
      List<Transformer> models = new ArrayList<>();
      double first = seconds(() -> models.add(trainer.estimator().fit(rows)));
      double second = seconds(() -> models.add(trainer.estimator().fit(rows)));
      double auc =
          new MetricEvaluator().setMetricName("auc").evaluate(models.getLast().transform(heldOut));
      print("| %s | %.1f | %.1f | %.4f |", trainer.name(), first, second, auc);
    }
  }

  /// Cached rows of uniform features, with a noisy target that depends on all of them.
  private Dataset<Row> rows(long first, long end) {
    String[] names = IntStream.range(0, FEATURES).mapToObj(i -> "f" + i).toArray(String[]::new);
    List<String> columns = new ArrayList<>(List.of(uniform(-1) + " * 2 as noise"));
    StringBuilder amount = new StringBuilder("noise");
    for (int i = 0; i < FEATURES; i++) {
      columns.add(uniform(i) + " as f" + i);
      amount.append(" + sin(3 * f%d + f%d) / %d".formatted(i, (i + 5) % FEATURES, 1 + i / 4));
    }
    Dataset<Row> rows =
        new VectorAssembler()
            .setInputCols(names)
            .setOutputCol("features")
            .transform(spark.range(first, end, 1, CORES).selectExpr(columns.toArray(String[]::new)))
            .selectExpr("features", amount + " as amount")
            .selectExpr("*", "double(amount > 0) as label")
            .cache();
    rows.count();
    return rows;
  }

  private static String uniform(int salt) {
    return "(xxhash64(id, " + salt + ") / 9.223372036854775808e18)";
  }

  private static void requireAgreement(Transformer theirs, Transformer ours, Dataset<Row> rows) {
    List<Row> expected = theirs.transform(rows).select("prediction").collectAsList();
    List<Row> actual = ours.transform(rows).select("prediction").collectAsList();
    for (int row = 0; row < expected.size(); row++) {
      if (!(Math.abs(expected.get(row).getDouble(0) - actual.get(row).getDouble(0)) < 1e-5)) {
        throw new IllegalStateException("the predictions differ in row " + row);
      }
    }
  }

  private static void drain(Dataset<Row> rows) {
    rows.write().format("noop").mode("overwrite").save();
  }

  private static double medianSeconds(Runnable job) {
    for (double spent = 0; spent < WARM_UP_SECONDS; ) {
      spent += seconds(job);
    }
    return DoubleStream.generate(() -> seconds(job)).limit(TIMINGS).sorted().toArray()[TIMINGS / 2];
  }

  private static double seconds(Runnable job) {
    long start = System.nanoTime();
    job.run();
    return (System.nanoTime() - start) / 1e9;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is Spark's, not ours.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
