package dev.cordwood.data.rows;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// How the run that left a checkpoint read its table. One that version 0.1.0 began must go on
/// taking dates for labels, absent entries for missing, `Yes` and `Y` for two classes, and a line
/// of totals for a row.
///
/// @param labelled the features that it took as categories
/// @param classCount 0 unless it took the target as classes
record EarlierRun(Set<Integer> labelled, int classCount, boolean absentIsZero, int rowCount) {
  private static final int BATCH_ROWS = 4096;
  private static final Pattern ROWS = Pattern.compile("\"rows\":(\\d{1,9})");
  private static final EarlierRun NONE = new EarlierRun(Set.of(), 0, true, 0);

  static EarlierRun of(@Nullable Path checkpoint) {
    if (checkpoint == null || !Files.isRegularFile(checkpoint)) {
      return NONE;
    }
    try (Forest saved = Forest.load(checkpoint)) {
      return new EarlierRun(
          ForestAccess.modelOf(saved).metadata().features().categories().keySet(),
          saved.classNames().size(),
          saved.absentValue() == 0,
          saved
              .provenance()
              .map(ROWS::matcher)
              .filter(Matcher::find)
              .map(rows -> Integer.parseInt(rows.group(1)))
              .orElse(0));
    }
  }

  /// Whether it learned from more rows than have a target in the table.
  boolean hadMoreRowsThan(Table table, TrainingSettings settings) {
    if (table.isSparse()) {
      return false;
    }
    LongAdder filled = new LongAdder();
    table.read(
        List.of(Field.text(settings.jobs().find(table).targets().getFirst())),
        BATCH_ROWS,
        settings.threads(),
        batch ->
            IntStream.range(0, batch.rowCount())
                .filter(row -> !batch.text(row, 0).isBlank())
                .count(),
        filled::add);
    return filled.sum() < rowCount;
  }

  boolean hasClasses() {
    return classCount > 0;
  }
}
