package dev.cordwood.engine;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/// What a [LiveScorer.Builder] held when it was used.
record LiveSettings(
    Consumer<Scorer.Builder> scorer,
    UnaryOperator<Forest> amendment,
    boolean allowNewCodes,
    boolean allowNewFeatures) {

  ScorerSettings scorerFor(Forest forest) {
    Scorer.Builder builder = Scorer.builder(forest).warmUp(true);
    scorer.accept(builder);
    return builder.settings();
  }
}
