package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.FinishOnSignal;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.stream.BatchFeed;
import dev.cordwood.data.stream.StreamCheckpoint;
import dev.cordwood.data.stream.StreamColumns;
import dev.cordwood.data.stream.StreamInput;
import dev.cordwood.data.stream.StreamJob;
import dev.cordwood.data.stream.StreamLayout;
import dev.cordwood.data.stream.StreamPosition;
import dev.cordwood.data.stream.StreamRows;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableException;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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

  @Mixin private StreamColumnOptions columnOptions;
  @Mixin private StreamLearners learners;
  @Mixin private PretrainingOptions pretrainingOptions;
  @Mixin private StreamMeasures measures;
  @Mixin private StreamFiles files;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private TableInput tables;

  public StreamCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    StreamColumns columns = columnOptions.columns();
    StreamColumns.Need need = learners.check(spec);
    pretrainingOptions.check();
    measures.check(files.hasCheckpoint());
    files.check(data, learners.method);
    Optional<StreamCheckpoint> saved = files.readCheckpoint(learners.method, columns.signature());
    StreamInput input =
        new StreamInput(
            tables
                .source(data, streams)
                .with(options -> options.expectNames(columns.headerNames())),
            learners.method.isArtmap() || saved.isEmpty()
                ? 0
                : saved.get().layout().features.absentValue());
    input.settleSparseWidth(
        saved.stream().mapToInt(each -> each.layout().features.featureCount()).findFirst());
    StreamLayout layout =
        saved.map(StreamCheckpoint::layout).orElseGet(() -> columns.survey(input, need));
    StreamLayout.Places places = input.lookAtStart(table -> columns.find(table, layout.features));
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
      this.run = Failure.checkingOptions(() -> measures.newRun(learner, learners.method, control));
      saved.ifPresent(each -> resume(each, resumeAt));
      this.job =
          new StreamJob(
              pretrainingOptions.startFor(learner, control),
              run,
              rows,
              resumeAt,
              saved.map(StreamCheckpoint::skipped).orElse(0L),
              streams);
    }

    void run(BatchFeed feed, String tableName) {
      try {
        job.feed(feed, control, this::afterRow);
      } catch (TableException unreadable) {
        // What was learned from the rows before is sound.
        job.endPretraining();
        save();
        throw unreadable;
      }
      job.endPretraining();
      feed.warnings().forEach(streams::warn);
      if (!control.isFinished() && !job.hasCaughtUp()) {
        throw Failure.badInput(
            tableName + " ends before row " + job.position().rows() + ", where the checkpoint is");
      }
      if (!control.isFinished() && learner.rowCount() == 0) {
        throw Failure.badInput(tableName + " has no row that can be learned");
      }
      save();
      Destination.writeText(null, json ? report().json() : report().text(), streams);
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
              : "going on from " + learner.rowCount() + " rows with new input");
    }

    private void afterRow() {
      int statusRows = measures.statusRows;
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
      if (learner.rowCount() > 0) {
        files.write(this::checkpoint, report(), streams);
      }
    }

    private StreamCheckpoint checkpoint() {
      return new StreamCheckpoint(
          learners.method.toString(),
          columnOptions.columns().signature(),
          layout,
          job.position(),
          job.skipped(),
          run.toBytes());
    }

    private StreamReport report() {
      return new StreamReport(
          learners.method.toString(), learner, layout, run, measures.window, job.skipped());
    }
  }
}
