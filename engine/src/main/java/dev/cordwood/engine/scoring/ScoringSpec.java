package dev.cordwood.engine.scoring;

import dev.cordwood.engine.model.Model;

/// What a scorer computes, wherever that runs.
///
/// @param trees how many of the model's trees count, from the first
/// @param threads how many threads share a batch
public record ScoringSpec(
    Model model, CompiledCounters counters, OutputRule rule, int trees, int threads) {}
