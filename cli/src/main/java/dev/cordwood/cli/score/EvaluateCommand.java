package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.MetricNames;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.FeatureColumns;
import dev.cordwood.cli.tables.LabelledTable;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.cli.tables.OffsetColumns;
import dev.cordwood.cli.tables.RereadableTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.cli.tables.TargetOptions;
import dev.cordwood.cli.tables.TargetValues;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.metric.Metric;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
      description = MetricNames.CHOICES + ". Default: those that suit the model.")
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
  @Mixin private FeatureColumns featureColumns;
  @Mixin private TableInput input;

  public EvaluateCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    int threadCount = threads.count();
    Map<String, Metric<?>> metrics = new LinkedHashMap<>();
    metricNames.forEach(name -> metrics.put(name, MetricNames.parse(name)));
    OutputFiles.requireNotAnInput(target, model, data);
    OutputFiles.requireNotAnInput(residuals, model, data);
    // Outside the block, so that a fault of the model is not put down to the table.
    EvaluatedModel evaluated = EvaluatedModel.load(model, lacking, threadCount);
    try (evaluated;
        RereadableTable rows = new RereadableTable(data, evaluated.tableOptions(input), streams);
        Destination residualFile =
            residuals == null ? null : Destination.open(residuals, streams)) {
      TargetOptions.Columns jobs =
          rows.look(
              table ->
                  targets
                      .find(table, null)
                      .withOffsets(evaluated.offsets(offsets, table, streams::warn)));
      List<Field> features =
          rows.look(table -> evaluated.features(featureColumns, table, jobs.all(), streams::warn));
      List<String> classes = classes(evaluated, rows, jobs);
      EvaluationJob job = new EvaluationJob(evaluated, metrics, classes, jobs, residualFile);
      new LabelledTable(rows, features, jobs, classes, threadCount)
          .read(job::add)
          .forEach(streams::warn);
      EvaluationReport report = job.finish();
      Destination.writeText(target, json ? report.json() : report.text(), streams);
    } catch (DataException bad) {
      throw Failure.badInput(TableInput.nameOf(data) + ": " + bad.getMessage());
    }
  }

  /// A classifier without names for its classes has them in the order of the target's labels.
  private List<String> classes(
      EvaluatedModel evaluated, RereadableTable rows, TargetOptions.Columns jobs) {
    int count = evaluated.classCount();
    if (count == 0 || jobs.targets().size() > 1) {
      return List.of();
    }
    if (!evaluated.classNames().isEmpty()) {
      return evaluated.classNames();
    }
    int column = jobs.targets().getFirst();
    TargetValues values =
        TargetValues.of(
            rows, column, rows.look(Table::findLabelColumns).contains(column), threads.count());
    List<String> numbers = IntStream.range(0, count).mapToObj(Integer::toString).toList();
    if (!values.distinct().isEmpty() && numbers.containsAll(values.distinct())) {
      return numbers;
    }
    if (count == 2 && values.chances()) {
      return List.of();
    }
    if (values.distinct().size() != count) {
      throw Failure.badInput(
          "%s: the model has %d classes without names, so the target must hold exactly %2$d labels, or the numbers 0 to %d"
              .formatted(rows.name, count, count - 1));
    }
    return values.distinct();
  }
}
