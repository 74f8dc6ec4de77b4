package dev.cordwood.trainer.boost;

import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Model;
import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.boost.grow.GrowthRules;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.metric.Metric;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// All that decides which model a data set gives; the builder of `GbdtTrainer` describes each. A
/// share, a patience or a coverage of 0 turns its feature off. With `bagging` it is a random
/// forest.
public record GbdtSettings(
    boolean bagging,
    LossRule loss,
    int rounds,
    double learningRate,
    int maxBins,
    GrowthRules growth,
    SamplingRules sampling,
    ClassWeighting classWeights,
    double validationShare,
    int patience,
    @Nullable Metric<?> metric,
    double coverage,
    boolean constantWidth,
    Calibration calibration,
    double calibrationShare) {
  /// To a random forest they only say what the targets are.
  private static final List<String> BAGGED_LOSSES =
      List.of("squared", "logistic", "softmax", "multi-label");

  /// Whether some rows are held out for an interval or a calibration.
  public boolean calibrates() {
    return coverage > 0 || calibration != Calibration.NONE;
  }

  /// By the names of the builder's methods, for JSON. Those that came after version 0.1.0 are left
  /// out at their defaults, so that an unchanged run gives an unchanged file.
  public Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("loss", loss.describe());
    fields.put("rounds", rounds);
    if (bagging) {
      fields.put("randomForest", true);
    } else {
      fields.put("learningRate", learningRate);
    }
    fields.put("maxBins", maxBins);
    fields.put("depthWise", growth.depthWise());
    fields.put("maxLeaves", limit(growth.maxLeaves()));
    fields.put("maxDepth", limit(growth.maxDepth()));
    fields.put("minLeafRows", growth.minLeafRows());
    fields.put("minLeafHessian", growth.minLeafHessian());
    fields.put("minGain", growth.minGain());
    fields.put("l1", growth.l1());
    fields.put("l2", growth.l2());
    fields.put("eraAgreement", growth.eraAgreement());
    fields.put("monotone", new TreeMap<>(growth.monotone()));
    fields.put("interactions", growth.interactions());
    fields.put("seed", sampling.seed());
    fields.put("rowShare", sampling.rowShare());
    fields.put("featureShare", sampling.featureShare());
    fields.put(
        "goss",
        sampling.gossTop() == 0 ? List.of() : List.of(sampling.gossTop(), sampling.gossRest()));
    fields.put("validationShare", validationShare);
    fields.put("earlyStopping", patience);
    fields.put("metric", metric == null ? "default" : metric.name());
    fields.put("interval", coverage == 0 ? List.of() : List.of(coverage, calibrationShare));
    if (sampling.splitFeatureShare() != (bagging ? SamplingRules.BY_TASK : 1)) {
      fields.put("splitFeatureShare", sampling.splitFeatureShare());
    }
    if (classWeights.balanced()) {
      fields.put("balanceClasses", true);
    }
    if (!classWeights.byName().isEmpty()) {
      fields.put("classWeight", classWeights.byName());
    }
    if (constantWidth) {
      fields.put("constantWidth", true);
    }
    if (calibration != Calibration.NONE) {
      fields.put(
          "calibration", List.of(calibration.name().toLowerCase(Locale.ROOT), calibrationShare));
    }
    return fields;
  }

  /// Checks what could not be checked without the data.
  ///
  /// @throws IllegalArgumentException if the settings do not suit these features and this loss
  public void check(Schema schema, FittedLoss fitted) {
    growth.check(schema);
    DecisionRule decision = fitted.objective(List.of()).decision();
    if (!growth.monotone().isEmpty()
        && (decision == DecisionRule.MULTICLASS || fitted.leafQuantiles().length > 0)) {
      throw new IllegalArgumentException(
          "monotone constraints cannot hold under the " + loss.name() + " loss");
    }
    if (coverage > 0
        && (decision != DecisionRule.REGRESSION || fitted.outputCount() > 1 || fitted.ranks())) {
      throw new IllegalArgumentException("an interval needs a regression of one target");
    }
    if (calibration != Calibration.NONE && !fitted.classifies()) {
      throw new IllegalArgumentException(
          "calibration is for the probabilities of classes, and the loss is " + loss.name());
    }
    if (!classWeights.isEven()
        && fitted.objective(List.of()).classCount(fitted.outputCount()) == 0) {
      throw new IllegalArgumentException(
          "class weights need one class for each row, and the loss is %s; if the target holds classes, choose logistic or softmax"
              .formatted(loss.name()));
    }
    if (bagging && (loss.own() != null || !BAGGED_LOSSES.contains(loss.name()))) {
      throw new IllegalArgumentException(
          "a random forest takes the losses %s, and not %s"
              .formatted(String.join(", ", BAGGED_LOSSES), loss.name()));
    }
  }

  /// Checks what the margins start from: the rows' offsets, and an earlier model.
  ///
  /// @throws IllegalArgumentException if the settings do not suit them
  public void checkStart(Labels labels, @Nullable Model earlier) {
    if (bagging && (labels.hasOffsets() || earlier != null)) {
      throw new IllegalArgumentException(
          "a random forest averages its trees, so it can start neither from offsets nor from another model");
    }
    if (calibration != Calibration.NONE && labels.hasOffsets()) {
      throw new IllegalArgumentException(
          "a calibration would have to scale the offsets too, so it takes none");
    }
    if (earlier != null && calibration == Calibration.SIGMOID && labels.width() > 1) {
      throw new IllegalArgumentException(
          "the sigmoids of several labels cannot be folded into an earlier model; use isotonic calibration");
    }
    if (earlier != null && calibration == Calibration.ISOTONIC && earlier.counters().count() > 0) {
      throw new IllegalArgumentException(
          "an isotonic curve cannot follow a model with CatBoost's counters; use sigmoid calibration");
    }
  }

  private static Object limit(int limit) {
    return limit == GrowthRules.UNLIMITED ? "unlimited" : limit;
  }
}
