package dev.cordwood.data.rows;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// How the run that left a checkpoint read its table. One that version 0.1.0 began must go on
/// taking dates for labels, absent entries for missing, and `Yes` and `Y` for two classes.
///
/// @param labelled the features that it took as categories
/// @param classCount 0 unless it took the target as classes
record EarlierRun(Set<Integer> labelled, int classCount, boolean absentIsZero) {
  private static final EarlierRun NONE = new EarlierRun(Set.of(), 0, true);

  static EarlierRun of(@Nullable Path checkpoint) {
    if (checkpoint == null || !Files.isRegularFile(checkpoint)) {
      return NONE;
    }
    try (Forest saved = Forest.load(checkpoint)) {
      return new EarlierRun(
          ForestAccess.modelOf(saved).metadata().features().categories().keySet(),
          saved.classNames().size(),
          saved.absentValue() == 0);
    }
  }

  boolean hasClasses() {
    return classCount > 0;
  }
}
