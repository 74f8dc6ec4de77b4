package dev.cordwood.trainer.support;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// The attributes by which a checkpoint tells which version began its run.
public final class CheckpointMarks {
  /// Each setting is an attribute of its own, as JSON, under this prefix.
  public static final String SETTING = "cordwood_checkpoint_setting.";

  public static final String SPLIT = "division";

  private CheckpointMarks() {}

  /// Whether version 0.1.0 began the file's run. It stored no split, and neither does a run that
  /// goes on from it.
  public static boolean isOfFirstRelease(@Nullable Path file) {
    if (file == null || !Files.isRegularFile(file)) {
      return false;
    }
    try (Forest forest = Forest.load(file)) {
      return !ForestAccess.modelOf(forest).metadata().attributes().containsKey(SETTING + SPLIT);
    }
  }
}
