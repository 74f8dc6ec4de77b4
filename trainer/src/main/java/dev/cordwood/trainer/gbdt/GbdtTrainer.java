package dev.cordwood.trainer.gbdt;

import static java.util.Objects.requireNonNull;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.JsonText;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/// Trains gradient-boosted trees, or a [#randomForest]. A trainer is immutable settings: the same
/// data always gives it the same forest, on any number of threads.
///
/// ```java
/// Forest forest = GbdtTrainer.builder().loss(Loss.logistic()).rounds(100).build()
///     .train(Dataset.of(rows, featureCount, targets));
/// ```
public final class GbdtTrainer {
  static {
    SettingsAccess.install(trainer -> trainer.settings, trainer -> trainer.given.threads);
  }

  private final GbdtSettings settings;
  private final GivenSettings given;

  private GbdtTrainer(GivenSettings given) {
    this.settings = given.settle();
    this.given = given;
  }

  /// Starts from the defaults of boosting, which each of the builder's methods names.
  public static Builder builder() {
    return new Builder(new GivenSettings(false));
  }

  /// Starts a random forest: each round grows a tree for each output on a bootstrap sample of the
  /// rows, and the forest averages them.
  ///
  /// Trees grow until their leaves are pure, as by default there is no limit on leaves or depth,
  /// and one row may make a leaf. A split chooses among the square root of the features for
  /// classes, and among all for numbers. The loss says only what the targets are: [Loss#squared],
  /// [Loss#logistic], [Loss#softmax] or [Loss#multiLabel]. There is no learning rate, GOSS or
  /// penalty on leaves.
  public static Builder randomForest() {
    return new Builder(new GivenSettings(true));
  }

  /// A builder with this trainer's settings, to make a trainer that differs in some.
  public Builder toBuilder() {
    return new Builder(given.clone());
  }

  /// Trains to the end. The caller must close the forest.
  ///
  /// @throws dev.cordwood.trainer.DataException if the loss cannot learn the targets
  /// @throws IllegalArgumentException if the settings do not suit the data
  public Forest train(TrainingData data) {
    try (TrainingRun run = newRun(data).start()) {
      return run.complete();
    }
  }

  /// A run with more to it: a validation set, an earlier forest, progress, checkpoints or control.
  public TrainingRun.Builder newRun(TrainingData data) {
    return new TrainingRun.Builder(settings, given.threads, given.device, data);
  }

  /// The settings, as a JSON object.
  @Override
  public String toString() {
    return JsonText.of(settings.describe());
  }

  /// The settings of a [GbdtTrainer]. A value out of range throws [IllegalArgumentException] at
  /// once.
  public static final class Builder {
    private final GivenSettings given;

    private Builder(GivenSettings given) {
      this.given = given;
    }

    /// What to minimise. The default is [Loss#squared].
    public Builder loss(Loss loss) {
      given.loss = (LossRule) requireNonNull(loss);
      return this;
    }

    /// The most rounds to train, each with a tree for each output. The default is 100.
    public Builder rounds(int rounds) {
      given.rounds = Checks.atLeast("rounds", rounds, 1);
      return this;
    }

    /// What each leaf is multiplied by. The default is 0.1.
    public Builder learningRate(double rate) {
      given.learningRate = OptionalDouble.of(Checks.positive("the learning rate", rate));
      return this;
    }

    /// The most bins for a feature of raw data; see [dev.cordwood.trainer.BinSketch#bins]. The
    /// default is 256.
    public Builder maxBins(int maxBins) {
      given.maxBins = Checks.maxBins(maxBins);
      return this;
    }

    /// Whether to fill one level before the next. By default the leaf that gains most is split
    /// first.
    public Builder depthWise(boolean depthWise) {
      given.depthWise = depthWise;
      return this;
    }

    /// The default is 31, or no limit in depth-wise growth.
    public Builder maxLeaves(int leaves) {
      given.maxLeaves = OptionalInt.of(Checks.atLeast("the number of leaves", leaves, 2));
      return this;
    }

    /// The most splits above a leaf. The default is no limit, or 6 in depth-wise growth.
    public Builder maxDepth(int depth) {
      given.maxDepth = OptionalInt.of(Checks.atLeast("the depth", depth, 1));
      return this;
    }

    /// The fewest sampled rows in a leaf, whatever their weights. The default is 20.
    public Builder minLeafRows(int rows) {
      given.minLeafRows = Checks.atLeast("the fewest rows in a leaf", rows, 1);
      return this;
    }

    /// The least sum of weighted hessians in a leaf. The default is 0.001.
    public Builder minLeafHessian(double sum) {
      given.minLeafHessian = Checks.notNegative("the least hessian in a leaf", sum);
      return this;
    }

    /// What a split must gain, in the units of `G^2 / (H + l2)`. The default is 0.
    public Builder minGain(double gain) {
      given.minGain = Checks.notNegative("the least gain", gain);
      return this;
    }

    /// The penalty on the magnitude of leaf values. The default is 0.
    public Builder l1(double penalty) {
      given.l1 = Checks.notNegative("the L1 penalty", penalty);
      return this;
    }

    /// The penalty on half the square of leaf values. The default is 0.
    public Builder l2(double penalty) {
      given.l2 = Checks.notNegative("the L2 penalty", penalty);
      return this;
    }

    /// For data [dev.cordwood.trainer.Dataset#withEras]: the eras for a split's direction must
    /// outnumber those against it by this share of all eras. The default is 0.75.
    public Builder eraAgreement(double share) {
      given.eraAgreement = Checks.share("the agreement of eras", share);
      return this;
    }

    /// Keeps the new trees from falling (1) or rising (-1) as a numeric feature rises; 0 frees it.
    public Builder monotone(int feature, int direction) {
      Checks.atLeast("a constraint's feature", feature, 0);
      given.monotone.put(feature, Checks.between("a monotone direction", direction, -1, 1));
      given.monotone.remove(feature, 0);
      return this;
    }

    /// Adds a group of features that may meet on one path of a tree. Groups may overlap, and the
    /// features in none form one more.
    public Builder interaction(int... features) {
      Checks.atLeast("the size of an interaction group", features.length, 1);
      given.interactions.add(
          Arrays.stream(features)
              .map(feature -> Checks.atLeast("a constraint's feature", feature, 0))
              .sorted()
              .distinct()
              .boxed()
              .toList());
      return this;
    }

    /// Decides every random draw. The default is 0.
    public Builder seed(long seed) {
      given.seed = seed;
      return this;
    }

    /// Each row's chance to take part in a round; in a random forest, how often it is drawn on
    /// average. The default is 1.
    public Builder rowShare(double share) {
      given.rowShare = Checks.share("the share of rows", share);
      return this;
    }

    /// The share of features that each tree may use. The default is 1.
    public Builder featureShare(double share) {
      given.featureShare = Checks.share("the share of features", share);
      return this;
    }

    /// The share of its tree's features that each split chooses among. The default is 1.
    public Builder splitFeatureShare(double share) {
      given.splitFeatureShare = Checks.share("the share of features for a split", share);
      return this;
    }

    /// Whether to weigh the training rows so that all classes have the same total weight. That
    /// raises a rare class's probabilities above its true ones, which a [#calibration] undoes.
    public Builder balanceClasses(boolean balance) {
      given.balanceClasses = balance;
      return this;
    }

    /// Multiplies the weights of one class's training rows. A class without a name goes by its
    /// number, such as `"1"`. Metrics and calibration do not use class weights.
    public Builder classWeight(String className, double weight) {
      given.classWeights.put(
          requireNonNull(className), Checks.positive("a class's weight", weight));
      return this;
    }

    /// Gradient-based one-side sampling: a round keeps the `top` share of rows with the largest
    /// gradients and draws a `rest` share from the others. 0.2 and 0.1 are usual. It starts after
    /// `1 / learningRate` rounds.
    public Builder goss(double top, double rest) {
      Checks.inside("the top share of GOSS", top, 0, 1);
      Checks.share(
          "the sum of the GOSS shares", top + Checks.share("the rest share of GOSS", rest));
      given.gossTop = top;
      given.gossRest = rest;
      return this;
    }

    /// Holds out a share of the rows, or of the groups, to validate each round on. The run's
    /// [TrainingRun.Builder#split] chooses them.
    public Builder validationShare(double share) {
      given.validationShare = Checks.inside("the validation share", share, 0, 1);
      return this;
    }

    /// Stops after this many rounds without a better validation metric. The forest keeps all rounds
    /// and records the best, which scorers use by default.
    public Builder earlyStopping(int patience) {
      given.patience = Checks.atLeast("the patience of early stopping", patience, 1);
      return this;
    }

    /// What validation measures. The default suits the loss.
    public Builder metric(Metric<?> metric) {
      given.metric = requireNonNull(metric);
      return this;
    }

    /// Calibrates a prediction interval that covers this share of new rows, for
    /// [dev.cordwood.engine.Output#INTERVAL]. Its width follows the row, by how large the errors of
    /// such rows are. It takes rows of its own out of training; see [#calibrationShare].
    public Builder interval(double coverage) {
      given.coverage = Checks.inside("the interval's coverage", coverage, 0, 1);
      return this;
    }

    /// Whether the [#interval] has one width for all rows, which is quicker to train and to score.
    public Builder constantWidth(boolean constant) {
      given.constantWidth = constant;
      return this;
    }

    /// Calibrates a classifier's probabilities. It takes rows of its own out of training; see
    /// [#calibrationShare]. The default is [Calibration#NONE].
    public Builder calibration(Calibration method) {
      given.calibration = requireNonNull(method);
      return this;
    }

    /// The share of rows that an [#interval] or a [#calibration] is fitted to. The default is 0.15.
    public Builder calibrationShare(double share) {
      given.calibrationShare = Checks.inside("the calibration share", share, 0, 1);
      return this;
    }

    /// The default is one for each processor. It never changes the forest.
    public Builder threads(int threads) {
      given.threads = Checks.threads(threads);
      return this;
    }

    /// Where the rows are binned, sampled and summed. It never changes the forest. The default is
    /// [Device#AUTO]; starting a run on a device that is absent throws
    /// [dev.cordwood.device.DeviceException].
    public Builder device(Device device) {
      given.device = requireNonNull(device);
      return this;
    }

    /// The trainer, which later changes to this builder do not reach.
    ///
    /// @throws IllegalArgumentException if settings contradict each other
    public GbdtTrainer build() {
      return new GbdtTrainer(given.clone());
    }
  }
}
