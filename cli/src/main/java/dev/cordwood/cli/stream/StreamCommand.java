package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.FinishOnSignal;
import dev.cordwood.cli.common.MetricNames;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableException;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "stream",
    description =
        "Learns from a table row by row, and tests on each row before it learns it. Bad rows are reported and skipped. Ctrl-C keeps what was learned.")
public final class StreamCommand implements Runnable {
  private final Streams streams;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATA", description = "A table, or - for standard input.")
  private Path data;

  @Mixin private StreamColumns columns;
  @Mixin private StreamLearners learners;

  @Option(
      names = "--metric",
      paramLabel = "NAMES",
      split = ",",
      description =
          "More metrics, besides accuracy and log-loss, or rmse and mae: auc, pinball@Q or focal-loss[@GAMMA].")
  private List<String> metricNames = List.of();

  @Option(
      names = "--window",
      paramLabel = "N",
      description = "The rows in the sliding window. Default: 1000.")
  private int window = 1000;

  @Option(
      names = "--every",
      paramLabel = "N",
      description = "Say how it goes after every N rows, and say each drift.")
  private int statusRows;

  @Mixin private StreamFiles files;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private TableInput tables;

  public StreamCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    StreamColumns.Need need = learners.check(spec);
    checkOptions();
    Optional<StreamCheckpoint> saved = files.readCheckpoint(learners.method, columns.signature());
    StreamInput input =
        new StreamInput(
            data,
            tables.options().expectNames(columns.headerNames()),
            learners.method.isArtmap() ? 0 : Double.NaN,
            streams);
    input.settleSparseWidth(
        saved.stream().mapToInt(each -> each.layout().features.featureCount()).findFirst());
    StreamLayout layout =
        saved.map(StreamCheckpoint::layout).orElseGet(() -> columns.survey(input, need));
    StreamLayout.Places places =
        input.lookAtStart(table -> columns.find(table, input.name, layout.features));
    StreamRows rows = new StreamRows(layout, places, input.name, streams);
    StreamPosition resumeAt =
        saved
            .map(StreamCheckpoint::position)
            .filter(position -> input.lookAtStart(table -> position.isIn(table, rows)))
            .orElse(StreamPosition.START);
    Table table = input.open();
    Function<Schema, List<String>> doubts = columns.doubtsFor(table, places);
    try (BatchFeed feed = new BatchFeed(table, rows.fields());
        FinishOnSignal signal = new FinishOnSignal()) {
      new Pass(layout, rows, saved, resumeAt, signal.control).run(feed, input.name);
    }
    doubts.apply(layout.named(0)).forEach(doubt -> streams.warn(input.name + ": " + doubt));
  }

  private void checkOptions() {
    if (window < 1 || statusRows < 0) {
      throw Failure.wrongCall("--window and --every must be at least 1");
    }
    metricNames.forEach(MetricNames::parse);
    files.check(data, learners.method);
  }

  /// One run, from its first row to its report.
  private final class Pass {
    private final StreamLayout layout;
    private final StreamingLearner learner;
    private final TestThenTrain run;
    private final StreamJob job;
    private final RunControl control;
    private long driftsSaid;

    Pass(
        StreamLayout layout,
        StreamRows rows,
        Optional<StreamCheckpoint> saved,
        StreamPosition resumeAt,
        RunControl control) {
      this.layout = layout;
      this.control = control;
      this.learner = learners.build(layout.features, layout.hasClasses());
      this.run = Failure.checkingOptions(this::newRun);
      this.job =
          new StreamJob(
              run, rows, resumeAt, saved.map(StreamCheckpoint::skipped).orElse(0L), streams);
      saved.ifPresent(each -> resume(each, resumeAt));
    }

    void run(BatchFeed feed, String tableName) {
      try {
        job.feed(feed, control, this::afterRow);
      } catch (TableException unreadable) {
        // What was learned from the rows before is sound.
        save();
        throw unreadable;
      }
      feed.warnings().forEach(streams::warn);
      if (!control.isFinished() && !job.hasCaughtUp()) {
        throw Failure.badInput(
            tableName + " ends before row " + job.position().rows() + ", where the checkpoint is");
      }
      if (!control.isFinished() && run.rowCount() == 0) {
        throw Failure.badInput(tableName + " has no row that can be learned");
      }
      save();
      Destination.writeText(null, json ? report().json() : report().text(), streams);
    }

    private TestThenTrain newRun() {
      TestThenTrain.Builder plan = TestThenTrain.builder(learner).window(window).control(control);
      Map<String, Metric<?>> byName = new LinkedHashMap<>();
      Stream.concat(defaultMetrics(), metricNames.stream())
          .map(MetricNames::parse)
          .forEach(metric -> byName.putIfAbsent(metric.name(), metric));
      byName.values().forEach(plan::metric);
      return plan.build();
    }

    private Stream<String> defaultMetrics() {
      if (!layout.hasClasses()) {
        return Stream.of("rmse", "mae");
      }
      return learners.method.isArtmap() ? Stream.of("accuracy") : Stream.of("accuracy", "log-loss");
    }

    private void resume(StreamCheckpoint saved, StreamPosition resumeAt) {
      try {
        run.restore(saved.run());
      } catch (DataException other) {
        throw files.cannotResume(String.valueOf(other.getMessage()));
      }
      driftsSaid = run.driftCount();
      streams.say(
          resumeAt.rows() > 0
              ? "resuming after row " + resumeAt.rows() + " of the same input"
              : "going on from " + run.rowCount() + " rows with new input");
    }

    private void afterRow() {
      if (statusRows > 0 && run.driftCount() > driftsSaid) {
        driftsSaid = run.driftCount();
        streams.say("row " + run.rowCount() + ": drift");
      }
      if (statusRows > 0 && run.rowCount() % statusRows == 0) {
        streams.say(report().status());
      }
      if (files.areDueAt(run.rowCount())) {
        save();
      }
    }

    private void save() {
      if (run.rowCount() > 0) {
        files.write(this::checkpoint, report(), streams);
      }
    }

    private StreamCheckpoint checkpoint() {
      return new StreamCheckpoint(
          learners.method.toString(),
          columns.signature(),
          layout,
          job.position(),
          job.skipped(),
          run.toBytes());
    }

    private StreamReport report() {
      return new StreamReport(
          learners.method.toString(), learner, layout, run, window, job.skipped());
    }
  }
}
