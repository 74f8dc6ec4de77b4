package dev.cordwood.cli.train;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.data.TrainingTable;
import dev.cordwood.trainer.SplitStrategy;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that say how rows are divided into holdouts and folds.
@HelpSection("Holding rows out")
final class SplitOptions {
  enum Split {
    STRATIFIED,
    RANDOM,
    ROW_ORDER
  }

  @Option(
      names = "--split",
      paramLabel = "HOW",
      description =
          "How rows are held out: stratified, random, or row-order for the last ones. Default: stratified for classes.")
  private @Nullable Split split;

  @Option(
      names = "--split-by-group",
      paramLabel = "COLUMN",
      description = "Hold out whole groups, such as customers. The column is no feature.")
  private @Nullable String group;

  @Option(
      names = "--split-by-time",
      paramLabel = "COLUMN",
      description = "Hold out the latest rows, by a column of dates or numbers.")
  private @Nullable String time;

  /// Tells a table of the column, if one is given.
  void name(TrainingTable.Builder table) {
    if (Stream.of(split, group, time).filter(Objects::nonNull).count() > 1) {
      throw Failure.wrongCall("give only one of --split, --split-by-group and --split-by-time");
    }
    Optional.ofNullable(group).ifPresent(table::splitByGroup);
    Optional.ofNullable(time).ifPresent(table::splitByTime);
  }

  boolean isGiven() {
    return split != null || group != null || time != null;
  }

  SplitStrategy of(TrainingTable table) {
    if (split == null) {
      return table.split();
    }
    return switch (split) {
      case STRATIFIED -> SplitStrategy.stratified();
      case RANDOM -> SplitStrategy.random();
      case ROW_ORDER -> SplitStrategy.byRowOrder();
    };
  }
}
