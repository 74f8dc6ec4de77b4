package dev.cordwood.cli.train;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.FinishOnSignal;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.TimeSpan;
import dev.cordwood.data.TrainingTable;
import dev.cordwood.data.support.OutputFile;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.tuning.NamedSettings;
import dev.cordwood.trainer.tuning.SearchRange;
import dev.cordwood.trainer.tuning.Tuner;
import dev.cordwood.trainer.tuning.Tuning;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "tune",
    description =
        "Searches for the settings that cross-validate best, and trains a model with them on all rows. Settings that are given stay fixed. Ctrl-C keeps the best so far.")
public final class TuneCommand implements Runnable {
  private final Streams streams;

  @Option(
      names = "-o",
      paramLabel = "FILE",
      required = true,
      description = "The .cord file to write.")
  private Path target;

  @Option(
      names = "--save-settings",
      paramLabel = "FILE",
      description = "Write the model's settings as JSON, for train --settings.")
  private @Nullable Path settingsFile;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "The most trials. Default: 30, or no limit with --time-limit.")
  private @Nullable Integer trials;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description = "End the search after this long, such as 90s, 10m or 2h.")
  private @Nullable String timeLimit;

  @Option(
      names = "--range",
      paramLabel = "NAME=RANGE",
      description =
          "Search a setting from LOW..HIGH, from LOW..HIGH:log, or in a list such as 15,31,63. Repeat it for each.")
  private List<String> ranges = List.of();

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "Save the trials here as they end, and resume from it if it exists.")
  private @Nullable Path checkpoint;

  @Mixin private FoldOptions folds;

  public TuneCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    folds.named.expand();
    GbdtTrainer plain = folds.plainTrainer();
    NamedSettings given = Failure.checkingOptions(folds.named::given);
    Tuner unused = Failure.checkingOptions(() -> tuner(plain, given).build());
    if (Streams.isStandard(target) || OutputFile.endsIn(target, ".json")) {
      throw Failure.wrongCall("-o names a .cord file; --save-settings writes the settings as JSON");
    }
    OutputFiles.requireFiles("--save-settings and --checkpoint", settingsFile, checkpoint);
    folds.checkOutputs("-o, --save-settings, --checkpoint", target, settingsFile, checkpoint);
    try (TrainingTable table = folds.open(streams);
        BinnedDataset rows = folds.onTable(() -> folds.bin(table))) {
      Tuner.Builder tuner = folds.onTable(() -> tuner(folds.trainerFor(table), given));
      tune(tuner, rows, folds.onTable(() -> folds.split(table)), given);
    }
  }

  private void tune(
      Tuner.Builder tuner, BinnedDataset rows, SplitStrategy split, NamedSettings given) {
    try (FinishOnSignal signal = new FinishOnSignal()) {
      tuner
          .split(split)
          .control(signal.control)
          .onProgress(new TuningProgress(folds.count, line -> folds.quiet.tell(streams, line)));
      Tuning tuning = folds.onTable(() -> tuner.build().tune(rows));
      if (tuning.trials().isEmpty() && signal.control.isFinished()) {
        streams.say("stopped before the first trial had ended, so nothing was saved");
        return;
      }
      if (tuning.trials().isEmpty()) {
        streams.warn("no trial ended within the time limit, so the model has the defaults");
      }
      TuningReport report = new TuningReport(tuning, given.with(tuning.settings()));
      report.verdict().ifPresent(line -> folds.quiet.tell(streams, line));
      folds.quiet.tell(
          streams, String.format(Locale.ROOT, "training on all %,d rows", rows.rowCount()));
      TrainingRun.Builder refit = tuning.trainer().newRun(rows).split(split);
      try (TrainingRun run = folds.onTable(refit.onWarning(streams::warn)::start);
          Forest forest = run.complete()) {
        forest.save(target);
      }
      if (settingsFile != null) {
        report.settings().save(settingsFile);
      }
      folds.report(report.fields(), report.settings() + "\n", null, streams);
    }
  }

  private Tuner.Builder tuner(GbdtTrainer trainer, NamedSettings given) {
    Tuner.Builder tuner = Tuner.builder(trainer).folds(folds.count);
    given.asMap().keySet().forEach(tuner::fixed);
    for (String range : ranges) {
      String[] parts = range.split("=", 2);
      if (parts.length < 2) {
        throw Failure.wrongCall("--range takes NAME=RANGE, not '" + range + "'");
      }
      tuner.range(parts[0], SearchRange.parse(parts[1]));
    }
    ifGiven(trials, tuner::trials);
    ifGiven(timeLimit, text -> tuner.timeLimit(TimeSpan.parse("--time-limit", text)));
    ifGiven(checkpoint, tuner::checkpoint);
    return tuner;
  }
}
