package dev.cordwood.data.evaluate;

import dev.cordwood.trainer.metric.ConfusionMatrix;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// What a [TableEvaluation] found. A metric without a value, such as the AUC of one class, is NaN.
public record Measurements(
    long rowCount,
    Map<String, Double> metrics,
    List<String> classes,
    @Nullable ConfusionMatrix confusion) {}
