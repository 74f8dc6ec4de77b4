package dev.cordwood.cli.incremental;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.incremental.IncrementalSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The settings of an incremental project. Those that are not given stay as they are.
@HelpSection("The tree")
final class IncrementalOptions {
  @Option(
      names = "--split-measure",
      paramLabel = "MEASURE",
      description = "gain-ratio (the default), information-gain or gini.")
  private @Nullable SplitMeasure measure;

  @Option(
      names = "--min-leaf-weight",
      paramLabel = "W",
      description = "The least weight of a branch. Default: 2.")
  private @Nullable Double minLeafWeight;

  @Option(names = "--max-depth", paramLabel = "N", description = "Of a generation. Default: 100.")
  private @Nullable Integer maxDepth;

  @Option(
      names = "--prune-ratio",
      paramLabel = "R",
      description = "Undo a split when that leaves fewer than R times its errors. Default: 1.2.")
  private @Nullable Double pruneRatio;

  @Option(
      names = "--weak-accuracy",
      paramLabel = "P",
      description = "A leaf is weak at this accuracy or less. Default: 0.8.")
  private @Nullable Double weakAccuracy;

  @Option(
      names = "--weak-rows",
      paramLabel = "N",
      description = "A leaf with fewer rows is never weak. Default: 5.")
  private @Nullable Integer weakRows;

  @Option(
      names = "--rebuild-below",
      paramLabel = "P",
      description = "Rebuild after a chunk that arrives with less accuracy. Default: 0, never.")
  private @Nullable Double rebuildBelow;

  @Option(
      names = "--max-rows",
      paramLabel = "N",
      description = "Above N stored rows, remove the oldest chunks. Default: 0, no limit.")
  private @Nullable Long maxRows;

  @Option(
      names = "--keep-rows",
      paramLabel = "N",
      description = "The rows that such a removal leaves at least. Default: half of --max-rows.")
  private @Nullable Long keepRows;

  @Option(
      names = "--mixed-scores",
      negatable = true,
      description = "Rank numbers by gain against categories by gain ratio, as gaenari does.")
  private @Nullable Boolean mixedScores;

  @Option(
      names = "--judge-on-training-rows",
      negatable = true,
      description = "Keep a rebuild without a trial on held-out rows, as gaenari does.")
  private @Nullable Boolean judgeOnTrainingRows;

  IncrementalSettings.Builder applyTo(IncrementalSettings.Builder settings) {
    if (keepRows != null && maxRows == null) {
      throw Failure.wrongCall("--keep-rows needs --max-rows");
    }

    ifGiven(measure, settings::splitMeasure);
    ifGiven(minLeafWeight, settings::minLeafWeight);
    ifGiven(maxDepth, settings::maxDepth);
    ifGiven(pruneRatio, settings::pruneRatio);
    ifGiven(weakAccuracy, settings::weakAccuracy);
    ifGiven(weakRows, settings::weakRows);
    ifGiven(rebuildBelow, settings::rebuildBelow);
    ifGiven(
        maxRows,
        most -> settings.retention(most, keepRows == null ? Math.ceilDiv(most, 2) : keepRows));
    ifGiven(mixedScores, settings::mixedScores);
    ifGiven(judgeOnTrainingRows, settings::judgeOnTrainingRows);
    return settings;
  }
}
