package dev.cordwood.engine.importer.lightgbm;

import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import java.util.List;

/// What the header's `objective=` and `average_output` lines do to margins.
final class LightgbmObjective {
  private static final String SIGMOID_SETTING = "sigmoid:";

  private LightgbmObjective() {}

  static Objective read(Block header) {
    List<String> words = header.has("objective") ? header.words("objective") : List.of();
    String name = words.isEmpty() ? "custom" : words.getFirst();
    Link link =
        switch (name) {
          case "binary", "multiclassova", "cross_entropy", "xentropy" -> Link.SIGMOID;
          case "multiclass" -> Link.SOFTMAX;
          case "cross_entropy_lambda", "xentlambda" -> Link.SOFTPLUS;
          case "poisson", "gamma", "tweedie" -> Link.EXP;
          case "regression", "regression_l2", "regression_l1", "fair", "quantile", "mape" ->
              words.contains("sqrt") ? Link.SIGNED_SQUARE : Link.IDENTITY;
          case "huber", "lambdarank", "rank_xendcg", "custom", "none" -> Link.IDENTITY;
          default ->
              throw Refusal.unsupported("objective " + Refusal.quote(name) + " is not supported");
        };
    boolean averaged = header.has("average_output");
    if (averaged && link != Link.IDENTITY && header.text("version").equals("v2")) {
      throw Refusal.unsupported(
          "a v2 random forest (average_output) with objective "
              + name
              + " holds finished predictions up to LightGBM 2.2.2 and margins after that, and the"
              + " file does not say which; train it again with LightGBM 2.3 or later");
    }
    DecisionRule decision =
        name.startsWith("multiclass")
            ? DecisionRule.MULTICLASS
            : link == Link.SIGMOID ? DecisionRule.BINARY : DecisionRule.REGRESSION;
    boolean scaled = name.equals("binary") || name.equals("multiclassova");
    return new Objective(name, decision, link)
        .withScale(scaled ? sigmoidScale(words) : 1)
        .withAggregate(averaged ? Aggregate.AVERAGE : Aggregate.SUM);
  }

  private static double sigmoidScale(List<String> words) {
    return words.stream()
        .filter(word -> word.startsWith(SIGMOID_SETTING))
        .map(word -> Block.number("objective", word.substring(SIGMOID_SETTING.length())))
        .filter(scale -> scale > 0)
        .findFirst()
        .orElseThrow(() -> Refusal.damaged("the objective lacks a positive sigmoid setting"));
  }
}
