package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.ReportOptions;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.MatchingOptions;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.cli.tables.OffsetColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.cli.tables.TargetOptions;
import dev.cordwood.data.Measurements;
import dev.cordwood.data.TableEvaluator;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.evaluate.Findings;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.model.LearnerPredictor;
import dev.cordwood.data.rows.TargetNames;
import dev.cordwood.engine.Task;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.MetricChoice;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Mixin private TargetOptions targets;

  @Option(
      names = "--metric",
      paramLabel = "NAMES",
      split = ",",
      description = MetricChoice.NAMES + "; or your own. Default: those that suit the model.")
  private List<String> metricNames = List.of();

  @Option(
      names = "--positive",
      paramLabel = "CLASS",
      description = "The class to measure against all others. Default: the second of two.")
  private @Nullable String positive;

  @Option(
      names = "--threshold",
      paramLabel = "P",
      description =
          "The positive class is predicted above this probability. Default: the model's, or 0.5.")
  private @Nullable Double threshold;

  @Mixin private RoundsOption rounds;

  @Option(
      names = "--skip-incomplete",
      description = "Leave out rows that lack a target, weight or offset.")
  private boolean skipsIncomplete;

  @Mixin private ReportOptions report;

  @Option(
      names = "--residuals",
      paramLabel = "FILE",
      description = "Also write each target minus its prediction, as CSV.")
  private @Nullable Path residuals;

  @Mixin private EvaluationCharts charts;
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
    rounds.check();
    checkOutputs();
    try (AnyPredictor loaded = lacking.load(model, "evaluate")) {
      charts.requireSuited(isClassifier(loaded));
      TableEvaluator.Builder plan = planFor(loaded).threads(threadCount);
      metrics.forEach(plan::metric);
      Findings found = (Findings) measure(plan.build(), input.source(data, streams));
      charts.write(found, streams);
      EvaluationReport result = new EvaluationReport(found);
      Destination.writeText(report.target, report.json ? result.json() : result.text(), streams);
    }
  }

  private void checkOutputs() {
    charts.check();
    OutputFiles.requireNotAnInput(report.target, model, data);
    OutputFiles.requireNotAnInput(residuals, model, data);
    OutputFiles.check(
        "-o, --residuals, --chart and --curves",
        Stream.of(report.target, residuals, charts.chart, charts.curves)
            .filter(file -> file != null && !Streams.isStandard(file)),
        Stream.of(model, data));
  }

  private TableEvaluator.Builder planFor(AnyPredictor loaded) {
    TargetNames named = targets.names(null, offsets.names());
    TableEvaluator.Builder plan =
        TableEvaluator.builder(loaded)
            .target(named.targets().toArray(String[]::new))
            .offset(named.offsets().toArray(String[]::new))
            .matcher(featureColumns.matcher())
            .skipIncomplete(skipsIncomplete)
            .curves(charts.needCurves())
            .listener(streams);
    Optional.ofNullable(named.weight()).ifPresent(plan::weight);
    Optional.ofNullable(named.group()).ifPresent(plan::group);
    Optional.ofNullable(threshold).ifPresent(plan::threshold);
    Optional.ofNullable(positive).ifPresent(plan::positive);
    rounds.of(loaded).ifPresent(plan::rounds);
    return plan;
  }

  private static boolean isClassifier(AnyPredictor loaded) {
    return loaded instanceof LearnerPredictor learner
        ? learner.classCount() > 0
        : loaded.forest().orElseThrow().task() != Task.REGRESSION;
  }

  private Measurements measure(TableEvaluator evaluator, TableSource rows) {
    if (residuals == null) {
      return evaluator.evaluate(rows);
    }
    try (Destination file = Destination.open(residuals, streams)) {
      Measurements found = file.produce(out -> evaluator.evaluate(rows, out));
      file.commit();
      return found;
    }
  }
}
