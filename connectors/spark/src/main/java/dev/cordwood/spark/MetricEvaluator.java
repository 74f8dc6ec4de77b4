package dev.cordwood.spark;

import dev.cordwood.spark.rows.Columns;
import dev.cordwood.spark.rows.Jobs;
import dev.cordwood.spark.rows.NumberColumn;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.support.MetricChoice;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.evaluation.Evaluator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/// Measures a scored data frame with the trainer's metrics. Each partition fills a state and Spark
/// merges them, so a value does not depend on the partitioning.
///
/// ```java
/// double auc = new MetricEvaluator().setMetricName("auc").evaluate(model.transform(rows));
/// ```
public final class MetricEvaluator extends Evaluator implements MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final Param<String> metricName;
  private final Param<String> predictionCol;
  private final Param<String> labelCol;
  private final Param<String> weightCol;

  /// An evaluator of the RMSE.
  public MetricEvaluator() {
    this(Identifiable.randomUID("MetricEvaluator"));
  }

  /// For Spark, which copies and loads an evaluator by its id.
  public MetricEvaluator(String uid) {
    this.uid = uid;
    metricName = TextParams.metricName(uid);
    predictionCol = TextParams.column(uid, "predictionCol", "the predictions or probabilities");
    labelCol = TextParams.column(uid, "labelCol", "the targets");
    weightCol = TextParams.column(uid, "weightCol", "how much each row counts");
    setDefault(metricName, Metrics.rmse().name());
    setDefault(labelCol, "label");
    setDefault(weightCol, "");
  }

  /// Loads what [#save] wrote.
  public static MetricEvaluator load(String path) {
    return read().load(path);
  }

  /// The reader that a saved tuner loads this with.
  public static MLReader<MetricEvaluator> read() {
    return new DefaultParamsReader<>();
  }

  @Override
  public MLWriter write() {
    return new DefaultParamsWriter(this);
  }

  /// The value of the metric that [#metricName] names.
  @Override
  public double evaluate(Dataset<?> scored) {
    return measure(scored, metric());
  }

  /// The value of any metric, your own too. For one that observes groups, each row is a whole
  /// query, with arrays of predictions and labels.
  ///
  /// @throws DataException if a value is null, not finite, or not one that the metric takes
  public <S extends Serializable> double measure(Dataset<?> scored, Metric<S> metric) {
    return metric.finish(aggregate(scored, metric));
  }

  /// As [#measure], but gives the merged state, such as a confusion matrix.
  public <S extends Serializable> S aggregate(Dataset<?> scored, Metric<S> metric) {
    StructType schema = scored.schema();
    String usual = Columns.has(schema, "probability") ? "probability" : "prediction";
    List<StructField> fields =
        Stream.concat(
                Stream.of(
                    isSet(predictionCol) ? getOrDefault(predictionCol) : usual,
                    getOrDefault(labelCol)),
                Stream.of(getOrDefault(weightCol)).filter(name -> !name.isEmpty()))
            .map(name -> Columns.field(schema, name))
            .toList();
    if (metric.observesGroups()
        && !fields.stream().limit(2).allMatch(field -> field.dataType() instanceof ArrayType)) {
      throw new IllegalArgumentException(
          metric.name()
              + " takes a row for each query; gather its predictions and labels into arrays");
    }
    // Finds a column of the wrong type before any job runs.
    S none = accumulate(metric, fields, List.<InternalRow>of().iterator());
    JavaRDD<InternalRow> rows = Columns.rows(scored, fields);
    return rows.getNumPartitions() == 0
        ? none
        : Jobs.merged(
            rows,
            (partition, own) -> accumulate(metric, fields, own),
            (first, second) -> {
              metric.merge(first, second);
              return first;
            });
  }

  @Override
  public boolean isLargerBetter() {
    return metric().higherIsBetter();
  }

  @Override
  public MetricEvaluator copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /// Any name that [Metrics#named] knows on the driver, of your own metrics too. The default is
  /// `rmse`.
  public Param<String> metricName() {
    return metricName;
  }

  /// The default is `probability` where there is such a column, and else `prediction`.
  public Param<String> predictionCol() {
    return predictionCol;
  }

  /// The default is `label`.
  public Param<String> labelCol() {
    return labelCol;
  }

  /// By default each row counts once.
  public Param<String> weightCol() {
    return weightCol;
  }

  /// Sets [#metricName].
  public MetricEvaluator setMetricName(String name) {
    return (MetricEvaluator) set(metricName, name);
  }

  /// Sets [#predictionCol].
  public MetricEvaluator setPredictionCol(String name) {
    return (MetricEvaluator) set(predictionCol, name);
  }

  /// Sets [#labelCol].
  public MetricEvaluator setLabelCol(String name) {
    return (MetricEvaluator) set(labelCol, name);
  }

  /// Sets [#weightCol].
  public MetricEvaluator setWeightCol(String name) {
    return (MetricEvaluator) set(weightCol, name);
  }

  private Metric<?> metric() {
    return MetricChoice.named(getOrDefault(metricName));
  }

  private static <S extends Serializable> S accumulate(
      Metric<S> metric, List<StructField> fields, Iterator<InternalRow> rows) {
    NumberColumn predictions = NumberColumn.any(fields.get(0), 0);
    NumberColumn labels = NumberColumn.any(fields.get(1), 1);
    NumberColumn weights = fields.size() > 2 ? NumberColumn.single(fields.get(2), 2) : null;
    S state = metric.create();
    while (rows.hasNext()) {
      InternalRow row = rows.next();
      metric.accumulate(
          state,
          predictions.numbers(row),
          labels.numbers(row),
          weights == null ? 1 : weights.weight(row));
    }
    return state;
  }
}
