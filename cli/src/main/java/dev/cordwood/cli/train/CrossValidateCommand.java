package dev.cordwood.cli.train;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableScorer;
import dev.cordwood.data.TrainingTable;
import dev.cordwood.data.score.ResultLayout;
import dev.cordwood.data.tuning.OutOfFoldTable;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.MetricChoice;
import dev.cordwood.trainer.tuning.CrossValidation;
import dev.cordwood.trainer.tuning.CrossValidator;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "cross-validate",
    description =
        "Measures how trees with these settings do on unseen rows, by k-fold cross-validation. --metric takes a list.")
public final class CrossValidateCommand implements Runnable {
  private final Streams streams;

  @Spec private CommandSpec spec;

  @Option(names = "-o", paramLabel = "FILE", description = Destination.DESCRIPTION)
  private @Nullable Path target;

  @Option(
      names = "--predictions",
      paramLabel = "FILE",
      description = "Write each row's out-of-fold prediction and its fold, in the table's order.")
  private @Nullable Path predictions;

  @Option(
      names = "--keep",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Columns of DATA, by name or from 1, to copy in front of the predictions.")
  private List<String> keep = List.of();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "Of the predictions: csv, parquet or jsonl. Default: by the file's ending.")
  private TableScorer.@Nullable Format format;

  @Mixin private FoldOptions folds;

  public CrossValidateCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    folds.named.expand();
    List<Metric<?>> metrics = takeMetrics();
    GbdtTrainer unused = folds.plainTrainer();
    checkOutputs();
    ResultLayout layout =
        new ResultLayout(
            keep, Objects.requireNonNullElse(format, ResultLayout.formatOf(predictions)), false);
    try (TrainingTable table = folds.open(streams)) {
      OutOfFoldTable.check(table, layout);
      CrossValidation result = folds.onTable(() -> validate(table, metrics));
      if (predictions != null) {
        Destination.write(
            predictions, streams, out -> OutOfFoldTable.write(table, result, layout, out));
      }
      CrossValidationReport report = new CrossValidationReport(result);
      folds.report(report.fields(), report.text(), target, streams);
    }
  }

  private CrossValidation validate(TrainingTable table, List<Metric<?>> metrics) {
    CrossValidator.Builder validator =
        CrossValidator.builder(folds.trainerFor(table))
            .folds(folds.count)
            .onFold(
                fold -> folds.quiet.tell(streams, CrossValidationReport.line(fold, folds.count)))
            .onWarning(streams::warn);
    metrics.forEach(validator::metric);
    try (BinnedDataset rows = folds.bin(table)) {
      return validator.split(folds.split(table)).build().validate(rows);
    }
  }

  /// The trainer takes one metric, to stop early by, so the option is left with the first.
  private List<Metric<?>> takeMetrics() {
    OptionSpec option = spec.findOption("--metric");
    Map<String, Metric<?>> metrics =
        Failure.checkingOptions(() -> MetricChoice.allNamed(option.originalStringValues()));
    metrics.keySet().stream().findFirst().ifPresent(option::setValue);
    return List.copyOf(metrics.values());
  }

  private void checkOutputs() {
    if (predictions == null && (format != null || !keep.isEmpty())) {
      throw Failure.wrongCall("--keep and --format apply to --predictions only");
    }
    if (predictions != null
        && Streams.isStandard(predictions)
        && (target == null || Streams.isStandard(target))) {
      throw Failure.wrongCall(
          "the report takes standard output; name a file for --predictions, or for -o");
    }
    folds.checkOutputs("-o, --predictions", target, predictions);
  }
}
