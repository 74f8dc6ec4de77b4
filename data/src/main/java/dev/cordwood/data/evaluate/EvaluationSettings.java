package dev.cordwood.data.evaluate;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.rows.IncompleteRows;
import dev.cordwood.data.rows.TargetNames;
import dev.cordwood.trainer.metric.Metric;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// What a [dev.cordwood.data.TableEvaluator] was told. Null leaves a setting to the model.
///
/// @param metrics by their names in the result; none for those that suit the model
public record EvaluationSettings(
    AnyPredictor model,
    TargetNames named,
    FeatureMatcher matcher,
    Map<String, Metric<?>> metrics,
    @Nullable Double threshold,
    @Nullable Integer rounds,
    @Nullable String positive,
    boolean curves,
    IncompleteRows incomplete,
    int threads,
    TableListener listener) {}
