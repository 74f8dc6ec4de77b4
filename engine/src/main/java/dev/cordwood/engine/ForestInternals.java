package dev.cordwood.engine;

import dev.cordwood.engine.labels.LabelRule;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;

/// What [ForestAccess] needs of this package, whose constructors and accessors it cannot see.
final class ForestInternals extends ForestAccess {
  @Override
  protected ModelException explain(Refusal refusal, String name) {
    return new ModelException(refusal.reason(), refusal.describe(name), refusal);
  }

  @Override
  protected Forest wrap(Model model, String name) {
    return new Forest(model, name);
  }

  @Override
  protected Model unwrap(Forest forest) {
    forest.requireOpen();
    return forest.model();
  }

  @Override
  protected LabelRule rule(Forest forest, int feature) {
    return forest.labelRule(feature);
  }
}
