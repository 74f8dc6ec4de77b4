package dev.cordwood.data.evaluate;

import dev.cordwood.data.Measurements;
import dev.cordwood.trainer.metric.ConfusionMatrix;
import dev.cordwood.trainer.metric.ScoreCurves;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// [Measurements], apart so that those can grow.
///
/// @param residualCount the residuals that the sample was drawn from
/// @param threshold the probability above which the positive class was predicted, if that was not
///   simply the likelier one
public record Findings(
    long rowCount,
    Map<String, Double> metrics,
    List<String> classNames,
    Optional<ConfusionMatrix> confusion,
    Map<String, ScoreCurves> curves,
    List<Residual> residuals,
    long residualCount,
    Optional<Double> threshold)
    implements Measurements {}
