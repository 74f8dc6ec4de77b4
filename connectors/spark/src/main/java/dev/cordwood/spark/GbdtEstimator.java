package dev.cordwood.spark;

import dev.cordwood.engine.Forest;
import dev.cordwood.spark.training.SparkTraining;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/// Trains gradient-boosted trees on a data frame whose rows stay in their partitions.
///
/// ```java
/// ForestModel model = new GbdtEstimator().setLoss("logistic").setRounds(200).fit(rows);
/// ```
///
/// The trees are those that [dev.cordwood.trainer.gbdt.GbdtTrainer] grows from the same rows in the
/// same order, whatever the partitioning. A setting that is not set has that trainer's default.
public final class GbdtEstimator extends Estimator<ForestModel> implements MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final Param<String> featuresCol;
  private final StringArrayParam featureCols;
  private final Param<String> labelCol;
  private final Param<String> weightCol;
  private final Param<String> predictionCol;
  private final Param<String> probabilityCol;
  private final Param<String> rawPredictionCol;
  private final Param<String> loss;
  private final IntParam rounds;
  private final DoubleParam learningRate;
  private final IntParam maxBins;
  private final BooleanParam depthWise;
  private final IntParam maxLeaves;
  private final IntParam maxDepth;
  private final IntParam minLeafRows;
  private final DoubleParam minGain;
  private final DoubleParam l1;
  private final DoubleParam l2;
  private final DoubleParam rowShare;
  private final DoubleParam featureShare;
  private final LongParam seed;
  private final Param<String> groupCol;
  private final Param<String> validationIndicatorCol;
  private final IntParam earlyStopping;
  private final Param<String> metricName;
  private final IntArrayParam monotone;
  private final DoubleParam delta;
  private final DoubleParam quantile;
  private final DoubleParam power;
  private final DoubleParam focalGamma;
  private final DoubleArrayParam focalAlpha;

  /// An estimator with the squared loss.
  public GbdtEstimator() {
    this(Identifiable.randomUID("GbdtEstimator"));
  }

  /// For Spark, which copies and loads a stage by its id.
  public GbdtEstimator(String uid) {
    this.uid = uid;
    featuresCol = TextParams.column(uid, "featuresCol", "a vector or array column of all features");
    featureCols = new StringArrayParam(this, "featureCols", "a column for each feature");
    labelCol = TextParams.column(uid, "labelCol", "the targets");
    weightCol = TextParams.column(uid, "weightCol", "how much each row counts");
    predictionCol = TextParams.column(uid, "predictionCol", "the model's prediction column");
    probabilityCol = TextParams.column(uid, "probabilityCol", "a classifier's probability column");
    rawPredictionCol = TextParams.column(uid, "rawPredictionCol", "a classifier's margin column");
    loss = TextParams.loss(uid);
    rounds = new IntParam(uid, "rounds", "the rounds to train");
    learningRate = new DoubleParam(uid, "learningRate", "what each leaf is multiplied by");
    maxBins = new IntParam(uid, "maxBins", "the most bins for a feature");
    depthWise = new BooleanParam(uid, "depthWise", "whether to fill one level before the next");
    maxLeaves = new IntParam(uid, "maxLeaves", "the most leaves in a tree");
    maxDepth = new IntParam(uid, "maxDepth", "the most splits above a leaf");
    minLeafRows = new IntParam(uid, "minLeafRows", "the fewest rows in a leaf");
    minGain = new DoubleParam(uid, "minGain", "what a split must gain");
    l1 = new DoubleParam(uid, "l1", "the L1 penalty");
    l2 = new DoubleParam(uid, "l2", "the L2 penalty");
    rowShare = new DoubleParam(uid, "rowShare", "a row's chance to take part in a round");
    featureShare = new DoubleParam(uid, "featureShare", "the share of features for a tree");
    seed = new LongParam(uid, "seed", "decides every random draw");
    groupCol = TextParams.column(uid, "groupCol", "each row's query");
    validationIndicatorCol =
        TextParams.column(uid, "validationIndicatorCol", "true for a row to validate on");
    earlyStopping = new IntParam(uid, "earlyStopping", "the rounds to wait for a better metric");
    metricName = TextParams.metricName(uid);
    monotone = new IntArrayParam(this, "monotone", "1, -1 or 0 for each feature");
    delta = new DoubleParam(uid, "delta", "for the pseudo-huber loss");
    quantile = new DoubleParam(uid, "quantile", "for the quantile loss");
    power = new DoubleParam(uid, "power", "for the tweedie loss");
    focalGamma = new DoubleParam(uid, "focalGamma", "for the focal loss");
    focalAlpha = new DoubleArrayParam(this, "focalAlpha", "the classes' weights in the focal loss");
    setDefault(featuresCol, "features");
    setDefault(labelCol, "label");
    setDefault(weightCol, "");
    setDefault(groupCol, "");
    setDefault(validationIndicatorCol, "");
    setDefault(predictionCol, "prediction");
    setDefault(probabilityCol, "probability");
    setDefault(rawPredictionCol, "rawPrediction");
    setDefault(loss, Loss.squared().name());
  }

  /// Loads what [#save] wrote.
  public static GbdtEstimator load(String path) {
    return read().load(path);
  }

  /// The reader that a pipeline loads this stage with.
  public static MLReader<GbdtEstimator> read() {
    return new DefaultParamsReader<>();
  }

  @Override
  public MLWriter write() {
    return new DefaultParamsWriter(this);
  }

  /// Reads the data frame three times, so cache one that is costly to compute.
  ///
  /// @throws DataException if the rows cannot be learned from, or change between readings
  /// @throws IllegalArgumentException if a setting is out of range, or a column is unsuitable
  @Override
  public ForestModel fit(Dataset<?> rows) {
    StructType unused = transformSchema(rows.schema());
    EstimatorSettings settings = new EstimatorSettings(this);
    try (Forest forest =
        SparkTraining.train(
            rows, settings.format(rows.schema()), settings.trainer(), settings::requireFit)) {
      return settings.modelOf(forest);
    }
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return new EstimatorSettings(this).scored(schema);
  }

  @Override
  public GbdtEstimator copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /// One vector or array column that holds all features. The default is `features`.
  public Param<String> featuresCol() {
    return featuresCol;
  }

  /// A column for each feature, which then bears its name. It wins over [#featuresCol].
  public StringArrayParam featureCols() {
    return featureCols;
  }

  /// Numbers, or classes counted from 0; a vector or an array for several targets. The default is
  /// `label`.
  public Param<String> labelCol() {
    return labelCol;
  }

  /// By default each row counts once.
  public Param<String> weightCol() {
    return weightCol;
  }

  /// The model's [ForestModel#predictionCol].
  public Param<String> predictionCol() {
    return predictionCol;
  }

  /// The model's [ForestModel#probabilityCol], if the loss is for classes.
  public Param<String> probabilityCol() {
    return probabilityCol;
  }

  /// The model's [ForestModel#rawPredictionCol], if the loss is for classes.
  public Param<String> rawPredictionCol() {
    return rawPredictionCol;
  }

  /// `squared`, which is the default, `absolute`, `pseudo-huber`, `quantile`, `poisson`, `gamma`,
  /// `tweedie`, `logistic`, `softmax`, `multi-label`, `focal` or `lambdarank`. A loss ignores the
  /// settings of the others.
  public Param<String> loss() {
    return loss;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#rounds].
  public IntParam rounds() {
    return rounds;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#learningRate].
  public DoubleParam learningRate() {
    return learningRate;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#maxBins].
  public IntParam maxBins() {
    return maxBins;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#depthWise].
  public BooleanParam depthWise() {
    return depthWise;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#maxLeaves].
  public IntParam maxLeaves() {
    return maxLeaves;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#maxDepth].
  public IntParam maxDepth() {
    return maxDepth;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#minLeafRows].
  public IntParam minLeafRows() {
    return minLeafRows;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#minGain].
  public DoubleParam minGain() {
    return minGain;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#l1].
  public DoubleParam l1() {
    return l1;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#l2].
  public DoubleParam l2() {
    return l2;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#rowShare].
  public DoubleParam rowShare() {
    return rowShare;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#featureShare].
  public DoubleParam featureShare() {
    return featureShare;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#seed].
  public LongParam seed() {
    return seed;
  }

  /// Each row's query, by a number or a string, which `lambdarank` and `ndcg` need. The rows are
  /// then sorted by it, and keep their order within a query.
  public Param<String> groupCol() {
    return groupCol;
  }

  /// A boolean that is true for the rows to validate on, which are not trained on. Setting it turns
  /// [#earlyStopping] on.
  public Param<String> validationIndicatorCol() {
    return validationIndicatorCol;
  }

  /// See [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#earlyStopping]. It needs
  /// [#validationIndicatorCol], and is 10 by default.
  public IntParam earlyStopping() {
    return earlyStopping;
  }

  /// What validation measures, as [MetricEvaluator#metricName] names it. The default suits the
  /// loss.
  public Param<String> metricName() {
    return metricName;
  }

  /// A direction for each feature; see [dev.cordwood.trainer.gbdt.GbdtTrainer.Builder#monotone].
  public IntArrayParam monotone() {
    return monotone;
  }

  /// For [Loss#pseudoHuber]. The default is 1.
  public DoubleParam delta() {
    return delta;
  }

  /// For [Loss#quantile]. The default is 0.5.
  public DoubleParam quantile() {
    return quantile;
  }

  /// For [Loss#tweedie]. The default is 1.5.
  public DoubleParam power() {
    return power;
  }

  /// For [Loss#focal]. The default is 2. What XGBoost calls `gamma` is [#minGain].
  public DoubleParam focalGamma() {
    return focalGamma;
  }

  /// For [Loss#focal]. By default each class has 1.
  public DoubleArrayParam focalAlpha() {
    return focalAlpha;
  }

  /// Sets [#featureCols].
  public GbdtEstimator setFeatureCols(List<String> names) {
    return with(featureCols, names.toArray(String[]::new));
  }

  /// Sets [#predictionCol].
  public GbdtEstimator setPredictionCol(String value) {
    return with(predictionCol, value);
  }

  /// Sets [#probabilityCol].
  public GbdtEstimator setProbabilityCol(String value) {
    return with(probabilityCol, value);
  }

  /// Sets [#rawPredictionCol].
  public GbdtEstimator setRawPredictionCol(String value) {
    return with(rawPredictionCol, value);
  }

  /// Sets [#featuresCol].
  public GbdtEstimator setFeaturesCol(String value) {
    return with(featuresCol, value);
  }

  /// Sets [#labelCol].
  public GbdtEstimator setLabelCol(String value) {
    return with(labelCol, value);
  }

  /// Sets [#weightCol].
  public GbdtEstimator setWeightCol(String value) {
    return with(weightCol, value);
  }

  /// Sets [#loss].
  public GbdtEstimator setLoss(String value) {
    return with(loss, value);
  }

  /// Sets [#rounds].
  public GbdtEstimator setRounds(int value) {
    return with(rounds, value);
  }

  /// Sets [#learningRate].
  public GbdtEstimator setLearningRate(double value) {
    return with(learningRate, value);
  }

  /// Sets [#maxBins].
  public GbdtEstimator setMaxBins(int value) {
    return with(maxBins, value);
  }

  /// Sets [#depthWise].
  public GbdtEstimator setDepthWise(boolean value) {
    return with(depthWise, value);
  }

  /// Sets [#maxLeaves].
  public GbdtEstimator setMaxLeaves(int value) {
    return with(maxLeaves, value);
  }

  /// Sets [#maxDepth].
  public GbdtEstimator setMaxDepth(int value) {
    return with(maxDepth, value);
  }

  /// Sets [#minLeafRows].
  public GbdtEstimator setMinLeafRows(int value) {
    return with(minLeafRows, value);
  }

  /// Sets [#minGain].
  public GbdtEstimator setMinGain(double value) {
    return with(minGain, value);
  }

  /// Sets [#l1].
  public GbdtEstimator setL1(double value) {
    return with(l1, value);
  }

  /// Sets [#l2].
  public GbdtEstimator setL2(double value) {
    return with(l2, value);
  }

  /// Sets [#rowShare].
  public GbdtEstimator setRowShare(double value) {
    return with(rowShare, value);
  }

  /// Sets [#featureShare].
  public GbdtEstimator setFeatureShare(double value) {
    return with(featureShare, value);
  }

  /// Sets [#seed].
  public GbdtEstimator setSeed(long value) {
    return with(seed, value);
  }

  /// Sets [#groupCol].
  public GbdtEstimator setGroupCol(String value) {
    return with(groupCol, value);
  }

  /// Sets [#validationIndicatorCol].
  public GbdtEstimator setValidationIndicatorCol(String value) {
    return with(validationIndicatorCol, value);
  }

  /// Sets [#earlyStopping].
  public GbdtEstimator setEarlyStopping(int value) {
    return with(earlyStopping, value);
  }

  /// Sets [#metricName].
  public GbdtEstimator setMetricName(String value) {
    return with(metricName, value);
  }

  /// Sets [#monotone].
  public GbdtEstimator setMonotone(int... directions) {
    return with(monotone, directions.clone());
  }

  /// Sets [#delta].
  public GbdtEstimator setDelta(double value) {
    return with(delta, value);
  }

  /// Sets [#quantile].
  public GbdtEstimator setQuantile(double value) {
    return with(quantile, value);
  }

  /// Sets [#power].
  public GbdtEstimator setPower(double value) {
    return with(power, value);
  }

  /// Sets [#focalGamma].
  public GbdtEstimator setFocalGamma(double value) {
    return with(focalGamma, value);
  }

  /// Sets [#focalAlpha].
  public GbdtEstimator setFocalAlpha(double... weights) {
    return with(focalAlpha, weights.clone());
  }

  private <T> GbdtEstimator with(Param<T> param, T value) {
    return (GbdtEstimator) set(param, value);
  }
}
