package dev.cordwood.trainer.gbdt;

import static java.util.Objects.requireNonNull;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.GrowthRules;
import dev.cordwood.trainer.boost.SamplingRules;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.JsonText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/// Trains gradient-boosted trees. A trainer is immutable settings: the same data always gives it
/// the same forest, on any number of threads.
///
/// ```java
/// Forest forest = GbdtTrainer.builder().loss(Loss.logistic()).rounds(100).build()
///     .train(Dataset.of(rows, featureCount, targets));
/// ```
public final class GbdtTrainer {
  static {
    SettingsAccess.install(trainer -> trainer.settings);
  }

  private final GbdtSettings settings;

  /// A copy of what built it, which still knows the settings that were left to their defaults.
  private final Builder given;

  private GbdtTrainer(GbdtSettings settings, Builder given) {
    this.settings = settings;
    this.given = given;
  }

  /// Starts from the defaults, which each of the builder's methods names.
  public static Builder builder() {
    return new Builder();
  }

  /// A builder with this trainer's settings, to make a trainer that differs in some.
  public Builder toBuilder() {
    return new Builder(given);
  }

  /// How many threads a run uses.
  public int threads() {
    return given.threads;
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
    private static final int DEFAULT_LEAVES = 31;
    private static final int DEFAULT_DEPTH = 6;

    private LossRule loss = (LossRule) Loss.squared();
    private int rounds = 100;
    private double learningRate = 0.1;
    private int maxBins = FeatureCuts.MAX_BINS;
    private boolean depthWise;
    private OptionalInt maxLeaves = OptionalInt.empty();
    private OptionalInt maxDepth = OptionalInt.empty();
    private int minLeafRows = 20;
    private double minLeafHessian = 1e-3;
    private double minGain;
    private double l1;
    private double l2;
    private double eraAgreement = 0.75;
    private final Map<Integer, Integer> monotone = new HashMap<>();
    private final List<List<Integer>> interactions = new ArrayList<>();
    private long seed;
    private double rowShare = 1;
    private double featureShare = 1;
    private double gossTop;
    private double gossRest;
    private double validationShare;
    private int patience;
    private @Nullable Metric<?> metric;
    private double coverage;
    private double calibrationShare = 0.15;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Device device = Device.AUTO;

    private Builder() {}

    private Builder(Builder other) {
      loss = other.loss;
      rounds = other.rounds;
      learningRate = other.learningRate;
      maxBins = other.maxBins;
      depthWise = other.depthWise;
      maxLeaves = other.maxLeaves;
      maxDepth = other.maxDepth;
      minLeafRows = other.minLeafRows;
      minLeafHessian = other.minLeafHessian;
      minGain = other.minGain;
      l1 = other.l1;
      l2 = other.l2;
      eraAgreement = other.eraAgreement;
      monotone.putAll(other.monotone);
      interactions.addAll(other.interactions);
      seed = other.seed;
      rowShare = other.rowShare;
      featureShare = other.featureShare;
      gossTop = other.gossTop;
      gossRest = other.gossRest;
      validationShare = other.validationShare;
      patience = other.patience;
      metric = other.metric;
      coverage = other.coverage;
      calibrationShare = other.calibrationShare;
      threads = other.threads;
      device = other.device;
    }

    /// What to minimise. The default is [Loss#squared].
    public Builder loss(Loss loss) {
      this.loss = (LossRule) requireNonNull(loss);
      return this;
    }

    /// The most rounds to train, each with a tree for each output. The default is 100.
    public Builder rounds(int rounds) {
      this.rounds = Checks.atLeast("rounds", rounds, 1);
      return this;
    }

    /// What each leaf is multiplied by. The default is 0.1.
    public Builder learningRate(double rate) {
      this.learningRate = Checks.positive("the learning rate", rate);
      return this;
    }

    /// The most bins for a feature of raw data; see [dev.cordwood.trainer.BinSketch#bins]. The
    /// default is 256.
    public Builder maxBins(int maxBins) {
      this.maxBins = Checks.maxBins(maxBins);
      return this;
    }

    /// Whether to fill one level before the next. By default the leaf that gains most is split
    /// first.
    public Builder depthWise(boolean depthWise) {
      this.depthWise = depthWise;
      return this;
    }

    /// The default is 31, or no limit in depth-wise growth.
    public Builder maxLeaves(int leaves) {
      this.maxLeaves = OptionalInt.of(Checks.atLeast("the number of leaves", leaves, 2));
      return this;
    }

    /// The most splits above a leaf. The default is no limit, or 6 in depth-wise growth.
    public Builder maxDepth(int depth) {
      this.maxDepth = OptionalInt.of(Checks.atLeast("the depth", depth, 1));
      return this;
    }

    /// The fewest sampled rows in a leaf, whatever their weights. The default is 20.
    public Builder minLeafRows(int rows) {
      this.minLeafRows = Checks.atLeast("the fewest rows in a leaf", rows, 1);
      return this;
    }

    /// The least sum of weighted hessians in a leaf. The default is 0.001.
    public Builder minLeafHessian(double sum) {
      this.minLeafHessian = Checks.notNegative("the least hessian in a leaf", sum);
      return this;
    }

    /// What a split must gain, in the units of `G^2 / (H + l2)`. The default is 0.
    public Builder minGain(double gain) {
      this.minGain = Checks.notNegative("the least gain", gain);
      return this;
    }

    /// The penalty on the magnitude of leaf values. The default is 0.
    public Builder l1(double penalty) {
      this.l1 = Checks.notNegative("the L1 penalty", penalty);
      return this;
    }

    /// The penalty on half the square of leaf values. The default is 0.
    public Builder l2(double penalty) {
      this.l2 = Checks.notNegative("the L2 penalty", penalty);
      return this;
    }

    /// For data [dev.cordwood.trainer.Dataset#withEras]: the eras for a split's direction must
    /// outnumber those against it by this share of all eras. The default is 0.75.
    public Builder eraAgreement(double share) {
      this.eraAgreement = Checks.share("the agreement of eras", share);
      return this;
    }

    /// Keeps the new trees from falling (1) or rising (-1) as a numeric feature rises; 0 frees it.
    public Builder monotone(int feature, int direction) {
      Checks.atLeast("a constraint's feature", feature, 0);
      monotone.put(feature, Checks.between("a monotone direction", direction, -1, 1));
      monotone.remove(feature, 0);
      return this;
    }

    /// Adds a group of features that may meet on one path of a tree. Groups may overlap, and the
    /// features in none form one more.
    public Builder interaction(int... features) {
      Checks.atLeast("the size of an interaction group", features.length, 1);
      interactions.add(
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
      this.seed = seed;
      return this;
    }

    /// Each row's chance to take part in a round. The default is 1.
    public Builder rowShare(double share) {
      this.rowShare = Checks.share("the share of rows", share);
      return this;
    }

    /// The share of features that each tree may use. The default is 1.
    public Builder featureShare(double share) {
      this.featureShare = Checks.share("the share of features", share);
      return this;
    }

    /// Gradient-based one-side sampling: a round keeps the `top` share of rows with the largest
    /// gradients and draws a `rest` share from the others. 0.2 and 0.1 are usual. It starts after
    /// `1 / learningRate` rounds.
    public Builder goss(double top, double rest) {
      Checks.inside("the top share of GOSS", top, 0, 1);
      Checks.share(
          "the sum of the GOSS shares", top + Checks.share("the rest share of GOSS", rest));
      this.gossTop = top;
      this.gossRest = rest;
      return this;
    }

    /// Holds out a share of the rows, or of the groups, to validate each round on. The run's
    /// [TrainingRun.Builder#division] chooses them.
    public Builder validationShare(double share) {
      this.validationShare = Checks.inside("the validation share", share, 0, 1);
      return this;
    }

    /// Stops after this many rounds without a better validation metric. The forest keeps all rounds
    /// and records the best, which scorers use by default.
    public Builder earlyStopping(int patience) {
      this.patience = Checks.atLeast("the patience of early stopping", patience, 1);
      return this;
    }

    /// What validation measures. The default suits the loss.
    public Builder metric(Metric<?> metric) {
      this.metric = requireNonNull(metric);
      return this;
    }

    /// Calibrates a prediction interval that covers this share of new rows, for
    /// [dev.cordwood.engine.Output#INTERVAL]. It takes rows of its own out of training; see
    /// [#calibrationShare].
    public Builder interval(double coverage) {
      this.coverage = Checks.inside("the interval's coverage", coverage, 0, 1);
      return this;
    }

    /// The share of rows that an [#interval] is calibrated on. The default is 0.15.
    public Builder calibrationShare(double share) {
      this.calibrationShare = Checks.inside("the calibration share", share, 0, 1);
      return this;
    }

    /// The default is one for each processor. It never changes the forest.
    public Builder threads(int threads) {
      this.threads = Checks.threads(threads);
      return this;
    }

    /// Where the rows are binned, sampled and summed. It never changes the forest. The default is
    /// [Device#AUTO]; starting a run on a device that is absent throws
    /// [dev.cordwood.device.DeviceException].
    public Builder device(Device device) {
      this.device = requireNonNull(device);
      return this;
    }

    /// The trainer, which later changes to this builder do not reach.
    ///
    /// @throws IllegalArgumentException if settings contradict each other
    public GbdtTrainer build() {
      if (gossTop > 0 && rowShare < 1) {
        throw new IllegalArgumentException(
            "GOSS and a share of rows are two ways to sample; choose one");
      }
      if (coverage > 0 && validationShare + calibrationShare >= 1) {
        throw new IllegalArgumentException(
            "the validation and calibration shares leave no rows to train on");
      }
      GrowthRules growth =
          new GrowthRules(
              depthWise,
              maxLeaves.orElse(depthWise ? GrowthRules.UNLIMITED : DEFAULT_LEAVES),
              maxDepth.orElse(depthWise ? DEFAULT_DEPTH : GrowthRules.UNLIMITED),
              minLeafRows,
              minLeafHessian,
              minGain,
              l1,
              l2,
              eraAgreement,
              Map.copyOf(monotone),
              List.copyOf(interactions));
      SamplingRules sampling = new SamplingRules(seed, rowShare, featureShare, gossTop, gossRest);
      return new GbdtTrainer(
          new GbdtSettings(
              loss,
              rounds,
              learningRate,
              maxBins,
              growth,
              sampling,
              validationShare,
              patience,
              metric,
              coverage,
              calibrationShare),
          new Builder(this));
    }
  }
}
