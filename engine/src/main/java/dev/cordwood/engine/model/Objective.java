package dev.cordwood.engine.model;

import java.util.List;

/// What a forest's margins mean.
///
/// @param name the source library's name for the objective
/// @param decision how labels follow
/// @param link turns margins into predictions
/// @param scale multiplies a margin before the link
/// @param aggregate how leaves become a margin
/// @param pairing how one margin becomes two scores before the link
/// @param threshold the probability above which the second of two classes wins
/// @param classes the name of each class, or none
public record Objective(
    String name,
    DecisionRule decision,
    Link link,
    double scale,
    Aggregate aggregate,
    Pairing pairing,
    double threshold,
    List<String> classes) {

  public Objective {
    classes = List.copyOf(classes);
  }

  public Objective(String name, DecisionRule decision, Link link) {
    this(name, decision, link, 1, Aggregate.SUM, Pairing.NONE, 0.5, List.of());
  }

  public Objective withScale(double scale) {
    return new Objective(name, decision, link, scale, aggregate, pairing, threshold, classes);
  }

  public Objective withAggregate(Aggregate aggregate) {
    return new Objective(name, decision, link, scale, aggregate, pairing, threshold, classes);
  }

  public Objective withPairing(Pairing pairing) {
    return new Objective(name, decision, link, scale, aggregate, pairing, threshold, classes);
  }

  public Objective withClasses(List<String> classes, double threshold) {
    return new Objective(name, decision, link, scale, aggregate, pairing, threshold, classes);
  }

  /// The same without what must agree with the number of scores.
  public Objective withoutClasses() {
    return new Objective(
        name, decision, link, scale, aggregate, Pairing.NONE, threshold, List.of());
  }

  /// The link whose results a metric can take. That is [#link], unless the library predicts a
  /// classifier's winning class or its logit in place of its probabilities.
  public Link measuredLink() {
    return link == Link.ARGMAX
        ? Link.SOFTMAX
        : decision == DecisionRule.BINARY_LOGIT ? Link.SIGMOID : link;
  }

  public boolean predictsProbabilities() {
    return decision != DecisionRule.REGRESSION
        && link != Link.ARGMAX
        && link != Link.STEP
        && !(decision == DecisionRule.BINARY_LOGIT && link == Link.IDENTITY);
  }

  /// How many classes a label chooses among; 0 when it is not one class.
  public int classCount(int outputCount) {
    return switch (decision) {
      case REGRESSION -> 0;
      case BINARY, BINARY_LOGIT -> outputCount == 1 ? 2 : 0;
      case MULTICLASS -> outputCount;
    };
  }
}
