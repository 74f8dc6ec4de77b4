package dev.cordwood.data.score;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.model.OutputSettings;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The settings of a [TableScorer], which its builder explains.
public record ScoreSettings(
    AnyPredictor model,
    OutputSettings output,
    FeatureMatcher matcher,
    List<String> keep,
    List<String> offsets,
    @Nullable Path detector,
    int threads,
    TableListener listener) {}
