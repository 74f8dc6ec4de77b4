package dev.cordwood.trainer.boost;

import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.metric.Metric;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// All that decides which model a data set gives; the builder of `GbdtTrainer` describes each. A
/// share, a patience or a coverage of 0 turns its feature off.
public record GbdtSettings(
    LossRule loss,
    int rounds,
    double learningRate,
    int maxBins,
    GrowthRules growth,
    SamplingRules sampling,
    double validationShare,
    int patience,
    @Nullable Metric<?> metric,
    double coverage,
    double calibrationShare) {

  /// By the names of the builder's methods, for JSON.
  public Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("loss", loss.describe());
    fields.put("rounds", rounds);
    fields.put("learningRate", learningRate);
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
    return fields;
  }

  /// Checks what could not be checked without the data.
  ///
  /// @throws IllegalArgumentException if the settings do not suit these features and this loss
  public void check(Schema schema, FittedLoss fitted) {
    growth.check(schema);
    DecisionRule decision = fitted.objective(List.of()).decision();
    if (!growth.monotone().isEmpty()
        && (decision == DecisionRule.MULTICLASS || fitted.leafQuantile().isPresent())) {
      throw new IllegalArgumentException(
          "monotone constraints cannot hold under the " + loss.name() + " loss");
    }
    if (coverage > 0
        && (decision != DecisionRule.REGRESSION || fitted.outputCount() > 1 || fitted.ranks())) {
      throw new IllegalArgumentException("an interval needs a regression of one target");
    }
  }

  private static Object limit(int limit) {
    return limit == GrowthRules.UNLIMITED ? "unlimited" : limit;
  }
}
