package dev.cordwood.data.score;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.model.OutputSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The settings of a `TableScorer`, which its builder explains.
public record ScoreSettings(
    AnyPredictor model,
    OutputSettings output,
    FeatureMatcher matcher,
    List<String> keep,
    boolean keepsTypes,
    List<String> offsets,
    @Nullable Path detector,
    int threads,
    TableListener listener) {
  /// Tells the table's reader what the job knows. A detector's columns are not known yet.
  public TableSource source(TableSource rows) {
    return detector != null
        ? model.features().expectedIn(rows)
        : matcher.expectedIn(
            rows, model.features(), Stream.concat(keep.stream(), offsets.stream()));
  }
}
