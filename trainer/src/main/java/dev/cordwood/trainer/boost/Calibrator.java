package dev.cordwood.trainer.boost;

import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Stages;

/// A fitted calibration: each margin is multiplied by its slope and gets its intercept, and then
/// goes through the stages and the link. Without stages, a random forest's margin is first divided
/// by its rounds.
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Calibrator(double[] slopes, double[] intercepts, Stages stages, Link link) {}
