package dev.cordwood.spark;

import dev.cordwood.engine.Forest;
import dev.cordwood.spark.training.RowFormat;
import dev.cordwood.spark.training.SparkTraining;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/// Trains gradient-boosted trees on a data frame whose rows stay in their partitions.
///
/// ```java
/// ForestModel model = new GbdtEstimator().setLoss("logistic").setRounds(200).fit(rows);
/// ```
///
/// The trees are those that [GbdtTrainer] grows from the same rows in the same order, whatever the
/// partitioning. A setting that is not set has that trainer's default.
public final class GbdtEstimator extends Estimator<ForestModel> implements MLWritable {
  private static final long serialVersionUID = 1;
  private static final List<Loss> LOSSES =
      List.of(Loss.squared(), Loss.poisson(), Loss.logistic(), Loss.softmax());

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

  /// An estimator with the squared loss.
  public GbdtEstimator() {
    this(Identifiable.randomUID("GbdtEstimator"));
  }

  /// For Spark, which copies and loads a stage by its id.
  public GbdtEstimator(String uid) {
    this.uid = uid;
    List<String> losses = LOSSES.stream().map(Loss::name).toList();
    featuresCol = new Param<>(uid, "featuresCol", "a vector or array column of all features");
    featureCols = new StringArrayParam(this, "featureCols", "a column for each feature");
    labelCol = new Param<>(uid, "labelCol", "the targets");
    weightCol = new Param<>(uid, "weightCol", "how much each row counts");
    predictionCol = new Param<>(uid, "predictionCol", "the model's prediction column");
    probabilityCol = new Param<>(uid, "probabilityCol", "a classifier's probability column");
    rawPredictionCol = new Param<>(uid, "rawPredictionCol", "a classifier's margin column");
    loss = new Param<>(this, "loss", "one of " + losses, ParamValidators.inArray(losses));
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
    setDefault(featuresCol, "features");
    setDefault(labelCol, "label");
    setDefault(weightCol, "");
    setDefault(predictionCol, "prediction");
    setDefault(probabilityCol, "probability");
    setDefault(rawPredictionCol, "rawPrediction");
    setDefault(loss, losses.getFirst());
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
    RowFormat format = format(rows.schema());
    try (Forest forest =
        SparkTraining.train(Columns.rows(rows, format.fields()), format, trainer())) {
      ForestModel model =
          ForestModel.fromForest(forest)
              .setParent(this)
              .setPredictionCol(getOrDefault(predictionCol));
      if (classifies()) {
        model
            .setProbabilityCol(getOrDefault(probabilityCol))
            .setRawPredictionCol(getOrDefault(rawPredictionCol));
      }
      return isSet(featureCols)
          ? model.setFeatureCols(List.of(getOrDefault(featureCols)))
          : model.setFeaturesCol(getOrDefault(featuresCol));
    }
  }

  @Override
  public StructType transformSchema(StructType schema) {
    RowFormat unused = format(schema);
    GbdtTrainer unusedTrainer = trainer();
    StructType scored = withOutput(schema, predictionCol, DataTypes.DoubleType);
    if (classifies()) {
      scored = withOutput(scored, probabilityCol, SQLDataTypes.VectorType());
      scored = withOutput(scored, rawPredictionCol, SQLDataTypes.VectorType());
    }
    return scored;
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

  /// Numbers, or classes counted from 0. The default is `label`.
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

  /// `squared`, which is the default, `poisson`, `logistic` or `softmax`.
  public Param<String> loss() {
    return loss;
  }

  /// See [GbdtTrainer.Builder#rounds].
  public IntParam rounds() {
    return rounds;
  }

  /// See [GbdtTrainer.Builder#learningRate].
  public DoubleParam learningRate() {
    return learningRate;
  }

  /// See [GbdtTrainer.Builder#maxBins].
  public IntParam maxBins() {
    return maxBins;
  }

  /// See [GbdtTrainer.Builder#depthWise].
  public BooleanParam depthWise() {
    return depthWise;
  }

  /// See [GbdtTrainer.Builder#maxLeaves].
  public IntParam maxLeaves() {
    return maxLeaves;
  }

  /// See [GbdtTrainer.Builder#maxDepth].
  public IntParam maxDepth() {
    return maxDepth;
  }

  /// See [GbdtTrainer.Builder#minLeafRows].
  public IntParam minLeafRows() {
    return minLeafRows;
  }

  /// See [GbdtTrainer.Builder#minGain].
  public DoubleParam minGain() {
    return minGain;
  }

  /// See [GbdtTrainer.Builder#l1].
  public DoubleParam l1() {
    return l1;
  }

  /// See [GbdtTrainer.Builder#l2].
  public DoubleParam l2() {
    return l2;
  }

  /// See [GbdtTrainer.Builder#rowShare].
  public DoubleParam rowShare() {
    return rowShare;
  }

  /// See [GbdtTrainer.Builder#featureShare].
  public DoubleParam featureShare() {
    return featureShare;
  }

  /// See [GbdtTrainer.Builder#seed].
  public LongParam seed() {
    return seed;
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

  private <T> GbdtEstimator with(Param<T> param, T value) {
    return (GbdtEstimator) set(param, value);
  }

  private boolean classifies() {
    return Set.of("logistic", "softmax").contains(getOrDefault(loss));
  }

  private StructType withOutput(StructType schema, Param<String> column, DataType type) {
    String name = getOrDefault(column);
    return name.isEmpty() ? schema : Columns.add(schema, name, type);
  }

  private RowFormat format(StructType schema) {
    List<String> features =
        isSet(featureCols)
            ? List.of(getOrDefault(featureCols))
            : List.of(getOrDefault(featuresCol));
    String weight = getOrDefault(weightCol);
    return new RowFormat(
        features.stream().map(name -> Columns.field(schema, name)).toList(),
        Columns.field(schema, getOrDefault(labelCol)),
        weight.isEmpty() ? null : Columns.field(schema, weight));
  }

  private GbdtTrainer trainer() {
    GbdtTrainer.Builder builder = GbdtTrainer.builder();
    LOSSES.stream().filter(each -> each.name().equals(getOrDefault(loss))).forEach(builder::loss);
    given(rounds, Integer.class).ifPresent(builder::rounds);
    given(learningRate, Double.class).ifPresent(builder::learningRate);
    given(maxBins, Integer.class).ifPresent(builder::maxBins);
    given(depthWise, Boolean.class).ifPresent(builder::depthWise);
    given(maxLeaves, Integer.class).ifPresent(builder::maxLeaves);
    given(maxDepth, Integer.class).ifPresent(builder::maxDepth);
    given(minLeafRows, Integer.class).ifPresent(builder::minLeafRows);
    given(minGain, Double.class).ifPresent(builder::minGain);
    given(l1, Double.class).ifPresent(builder::l1);
    given(l2, Double.class).ifPresent(builder::l2);
    given(rowShare, Double.class).ifPresent(builder::rowShare);
    given(featureShare, Double.class).ifPresent(builder::featureShare);
    given(seed, Long.class).ifPresent(builder::seed);
    return builder.build();
  }

  private <T> Optional<T> given(Param<Object> param, Class<T> type) {
    return isSet(param) ? Optional.of(type.cast(getOrDefault(param))) : Optional.empty();
  }
}
