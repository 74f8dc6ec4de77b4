package dev.cordwood.spark.scoring;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;

/// A forest and its scorers, shared by all tasks in one process.
///
/// Spark keeps one copy of a broadcast array in each executor. The forest lives as long as that
/// copy does, and is then freed by the collector: no task can tell when the last one is done.
public final class OpenForest {
  /// Arrays compare by identity.
  private static final Map<Object, OpenForest> BY_ARRAY =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Settings(Output output, int rounds) {}

  private final Forest forest;
  private final Map<Settings, Scorer> scorers = new ConcurrentHashMap<>();

  private OpenForest(byte[] cord) {
    this.forest = Forest.load(cord);
  }

  static OpenForest of(byte[] cord) {
    return BY_ARRAY.computeIfAbsent(cord, key -> new OpenForest(cord));
  }

  public Forest forest() {
    return forest;
  }

  /// `rounds` is 0 for the forest's own choice.
  Scorer scorer(Result result, int rounds) {
    return scorers.computeIfAbsent(
        new Settings(result.output(forest), rounds),
        settings -> {
          Scorer.Builder builder = Scorer.builder(forest).output(settings.output());
          return (rounds == 0 ? builder : builder.rounds(rounds)).build();
        });
  }
}
