package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.MatchingOptions;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.cli.tables.OffsetColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.cli.tables.TargetOptions;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.evaluate.Measurements;
import dev.cordwood.data.evaluate.TableEvaluation;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.MetricChoice;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "evaluate",
    description = "Measures a model's predictions against the targets of a table.")
public final class EvaluateCommand implements Runnable {
  private final Streams streams;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A forest in any format that Cordwood reads, or a saved learner.")
  private Path model;

  @Parameters(index = "1", paramLabel = "DATA", description = "A table, or - for standard input.")
  private Path data;

  @Mixin private TargetOptions targets;

  @Option(
      names = "--metric",
      paramLabel = "NAMES",
      split = ",",
      description = MetricChoice.NAMES + ". Default: those that suit the model.")
  private List<String> metricNames = List.of();

  @Option(names = "--json", description = "Write a JSON object rather than text.")
  private boolean json;

  @Option(
      names = "-o",
      paramLabel = "FILE",
      description = "Write here instead of to standard output.")
  private @Nullable Path target;

  @Option(
      names = "--residuals",
      paramLabel = "FILE",
      description = "Also write each target minus its prediction, as CSV.")
  private @Nullable Path residuals;

  @Mixin private ThreadsOption threads;

  @Mixin private ModelOptions lacking;
  @Mixin private OffsetColumns offsets;
  @Mixin private MatchingOptions featureColumns;
  @Mixin private TableInput input;

  public EvaluateCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    int threadCount = threads.count();
    Map<String, Metric<?>> metrics =
        Failure.checkingOptions(() -> MetricChoice.allNamed(metricNames));
    OutputFiles.requireNotAnInput(target, model, data);
    OutputFiles.requireNotAnInput(residuals, model, data);
    try (AnyPredictor loaded = lacking.load(model, "evaluate")) {
      TableEvaluation evaluation =
          new TableEvaluation(
              loaded,
              targets.names(null, offsets.names()),
              featureColumns.matcher(),
              metrics,
              threadCount,
              streams);
      EvaluationReport report =
          new EvaluationReport(measure(evaluation, input.source(data, streams)));
      Destination.writeText(target, json ? report.json() : report.text(), streams);
    }
  }

  private Measurements measure(TableEvaluation evaluation, TableSource rows) {
    if (residuals == null) {
      return evaluation.run(rows, null);
    }
    try (Destination file = Destination.open(residuals, streams)) {
      Measurements found = file.produce(out -> evaluation.run(rows, out));
      file.commit();
      return found;
    }
  }
}
