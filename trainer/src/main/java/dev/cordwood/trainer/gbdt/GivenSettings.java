package dev.cordwood.trainer.gbdt;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.boost.ClassWeighting;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.SamplingRules;
import dev.cordwood.trainer.boost.grow.GrowthRules;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.metric.Metric;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// What a [GbdtTrainer.Builder] has been told, and the defaults of the rest. An empty value has a
/// default that depends on other settings.
final class GivenSettings implements Cloneable {
  private static final int DEFAULT_LEAVES = 31;
  private static final int DEFAULT_DEPTH = 6;
  private static final double DEFAULT_RATE = 0.1;

  private final boolean bagging;
  LossRule loss = (LossRule) Loss.squared();
  int rounds = 100;
  OptionalDouble learningRate = OptionalDouble.empty();
  int maxBins = FeatureCuts.MAX_BINS;
  boolean depthWise;
  OptionalInt maxLeaves = OptionalInt.empty();
  OptionalInt maxDepth = OptionalInt.empty();
  int minLeafRows;
  double minLeafHessian;
  double minGain;
  double l1;
  double l2;
  double eraAgreement = 0.75;
  Map<Integer, Integer> monotone = new HashMap<>();
  List<List<Integer>> interactions = new ArrayList<>();
  long seed;
  double rowShare = 1;
  double featureShare = 1;
  double splitFeatureShare;
  double gossTop;
  double gossRest;
  double validationShare;
  int patience;
  @Nullable Metric<?> metric;
  double coverage;
  boolean constantWidth;
  Calibration calibration = Calibration.NONE;
  double calibrationShare = 0.15;
  boolean balanceClasses;
  Map<String, Double> classWeights = new TreeMap<>();
  int threads = Runtime.getRuntime().availableProcessors();
  Device device = Device.AUTO;

  /// With `bagging`, those of a random forest.
  GivenSettings(boolean bagging) {
    this.bagging = bagging;
    this.minLeafRows = bagging ? 1 : 20;
    this.minLeafHessian = bagging ? 0 : 1e-3;
    this.splitFeatureShare = bagging ? SamplingRules.BY_TASK : 1;
  }

  @Override
  protected GivenSettings clone() {
    try {
      GivenSettings copy = (GivenSettings) super.clone();
      copy.monotone = new HashMap<>(monotone);
      copy.interactions = new ArrayList<>(interactions);
      copy.classWeights = new TreeMap<>(classWeights);
      return copy;
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /// @throws IllegalArgumentException if settings contradict each other
  GbdtSettings settle() {
    refuseIf(
        gossTop > 0 && rowShare < 1, "GOSS and a share of rows are two ways to sample; choose one");
    refuseIf(
        bagging && gossTop > 0, "GOSS is for boosting; a random forest draws its rows at random");
    refuseIf(
        bagging && learningRate.isPresent(),
        "a random forest averages its trees, and has no learning rate");
    refuseIf(
        bagging && l1 + l2 > 0,
        "a random forest's leaves are means, and take no L1 or L2 penalty; raise the fewest rows in a leaf");
    GrowthRules growth =
        new GrowthRules(
            depthWise,
            maxLeaves.orElse(depthWise || bagging ? GrowthRules.UNLIMITED : DEFAULT_LEAVES),
            maxDepth.orElse(depthWise && !bagging ? DEFAULT_DEPTH : GrowthRules.UNLIMITED),
            minLeafRows,
            minLeafHessian,
            minGain,
            l1,
            l2,
            eraAgreement,
            Map.copyOf(monotone),
            List.copyOf(interactions));
    GbdtSettings settings =
        new GbdtSettings(
            bagging,
            loss,
            rounds,
            learningRate.orElse(bagging ? 1 : DEFAULT_RATE),
            maxBins,
            growth,
            new SamplingRules(seed, rowShare, featureShare, splitFeatureShare, gossTop, gossRest),
            new ClassWeighting(
                balanceClasses, Collections.unmodifiableMap(new TreeMap<>(classWeights))),
            validationShare,
            patience,
            metric,
            coverage,
            constantWidth,
            calibration,
            calibrationShare);
    refuseIf(
        settings.calibrates() && validationShare + calibrationShare >= 1,
        "the validation and calibration shares leave no rows to train on");
    return settings;
  }

  private static void refuseIf(boolean contradiction, String problem) {
    if (contradiction) {
      throw new IllegalArgumentException(problem);
    }
  }
}
