package dev.cordwood.engine.importer.xgboost;

import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.List;

/// What each XGBoost objective does to `base_score` and to margins.
final class XgboostObjective {
  private static final float MIN_PROBABILITY = 1e-6f;

  private XgboostObjective() {}

  static Objective named(String name, XgboostVersion version) {
    return switch (name) {
      case "reg:squarederror",
          "reg:linear",
          "reg:squaredlogerror",
          "reg:pseudohubererror",
          "reg:absoluteerror",
          "rank:pairwise",
          "rank:ndcg",
          "rank:map" ->
          new Objective(name, DecisionRule.REGRESSION, Link.IDENTITY);
      case "binary:logistic", "reg:logistic" ->
          new Objective(name, DecisionRule.BINARY, Link.SIGMOID);
      case "binary:logitraw" -> new Objective(name, DecisionRule.BINARY_LOGIT, Link.IDENTITY);
      case "binary:hinge" -> new Objective(name, DecisionRule.BINARY, Link.STEP);
      case "count:poisson", "reg:gamma", "reg:tweedie", "survival:cox", "survival:aft" ->
          new Objective(name, DecisionRule.REGRESSION, Link.EXP);
      case "multi:softprob" -> new Objective(name, DecisionRule.MULTICLASS, Link.SOFTMAX);
      case "multi:softmax" -> new Objective(name, DecisionRule.MULTICLASS, Link.ARGMAX);
      case "reg:quantileerror" ->
          new Objective(
              name,
              DecisionRule.REGRESSION,
              version.isAtLeast(3, 4, 0) ? Link.SORT : Link.IDENTITY);
      case "reg:expectileerror" ->
          new Objective(name, DecisionRule.REGRESSION, Link.CUMULATIVE_SOFTPLUS);
      default ->
          throw Refusal.unsupported("objective " + Refusal.quote(name) + " is not supported");
    };
  }

  /// Undoes the link for each output's `base_score`, in float32 as XGBoost does.
  static List<Double> baseMargins(Objective objective, float[] scores, XgboostVersion version) {
    List<Double> margins = new ArrayList<>();
    for (int i = 0; i < scores.length; i++) {
      float score = scores[i];
      float margin =
          switch (objective.link()) {
            case SIGMOID -> logit(score, version);
            case EXP -> (float) Math.log(score);
            case CUMULATIVE_SOFTPLUS ->
                i == 0 ? score : inverseSoftplus(score - scores[i - 1] - Link.MIN_GAP);
            default ->
                objective.decision() == DecisionRule.BINARY_LOGIT && !version.isAtLeast(1, 3, 1)
                    ? logit(score, version)
                    : score;
          };
      if (Float.isNaN(margin)) {
        throw Refusal.damaged("base_score " + score + " is impossible for " + objective.name());
      }
      margins.add((double) margin);
    }
    return margins;
  }

  private static float logit(float score, XgboostVersion version) {
    boolean clamps = version.isAtLeast(3, 4, 0) && score >= 0 && score <= 1;
    float p = clamps ? Math.clamp(score, MIN_PROBABILITY, 1 - MIN_PROBABILITY) : score;
    return (float) -Math.log(1 / p - 1);
  }

  private static float inverseSoftplus(float gap) {
    float x = Math.max(gap, Link.MIN_GAP);
    return x + (float) Math.log((float) -Math.expm1(-x));
  }
}
