package dev.cordwood.cli.stream;

import static java.util.Objects.requireNonNull;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.FinishOnSignal;
import dev.cordwood.cli.common.ReportOptions;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.stream.BatchFeed;
import dev.cordwood.data.stream.PredictionFile;
import dev.cordwood.data.stream.StreamCheckpoint;
import dev.cordwood.data.stream.StreamColumns;
import dev.cordwood.data.stream.StreamInput;
import dev.cordwood.data.stream.StreamJob;
import dev.cordwood.data.stream.StreamLayout;
import dev.cordwood.data.stream.StreamPosition;
import dev.cordwood.data.stream.StreamPredictions;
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
import org.jspecify.annotations.Nullable;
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

  @Parameters(paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Mixin private StreamColumnOptions columnOptions;
  @Mixin private NumericColumns numeric;
  @Mixin private StreamLearners learners;
  @Mixin private PretrainingOptions pretrainingOptions;
  @Mixin private StreamMeasures measures;
  @Mixin private StreamFiles files;
  @Mixin private PredictionOptions predictionOptions;

  @Option(names = "--json", description = ReportOptions.JSON)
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
    predictionOptions.check();
    files.check(data, learners.method, predictionOptions.target);
    Optional<StreamCheckpoint> saved = files.readCheckpoint(learners.method, columns.signature());
    saved.ifPresent(each -> requireSameTask(each.layout(), need));
    StreamInput input =
        new StreamInput(
            numeric
                .in(tables.source(data, streams))
                .with(options -> options.expectNames(columns.headerNames())),
            learners.method.isArtmap() || saved.isEmpty()
                ? 0
                : saved.get().layout().features.absentValue());
    input.settleSparseWidth(
        saved.stream().mapToInt(each -> each.layout().features.featureCount()).findFirst());
    StreamLayout layout =
        saved.map(StreamCheckpoint::layout).orElseGet(() -> columns.survey(input, need));
    StreamLayout.Places places = input.lookAtStart(table -> columns.find(table, layout.features));
    if (saved.isEmpty()
        && need == StreamColumns.Need.CLASSES_IF_WHOLE
        && columns.mayBeValues(layout)) {
      streams.warn(
          input.name
              + ": the target's many whole numbers are taken for classes; give --loss squared if they are values, or else --loss softmax");
    }
    List<Integer> kept = input.lookAtStart(predictionOptions.layout()::keptColumns);
    StreamRows rows = new StreamRows(layout, places, kept, input.name, streams);
    StreamPosition resumeAt =
        saved
            .map(StreamCheckpoint::position)
            .filter(position -> input.lookAtStart(table -> position.isIn(table, rows)))
            .orElse(StreamPosition.START);
    Table table = input.open();
    Function<Schema, List<String>> doubts = columns.doubtsFor(table, places);
    StreamPredictions predictions =
        predictionOptions.target == null
            ? null
            : new StreamPredictions(
                table,
                predictionOptions.layout(),
                layout,
                !learners.method.isArtmap(),
                !columns.classes().isEmpty());
    try (BatchFeed feed = new BatchFeed(table, rows.fields());
        FinishOnSignal signal = new FinishOnSignal();
        Pass pass = new Pass(layout, rows, predictions, saved, resumeAt, signal.control)) {
      pass.run(feed, input.name);
    }
    doubts.apply(layout.named(0)).forEach(doubt -> streams.warn(input.name + ": " + doubt));
  }

  /// A Hoeffding tree stores no loss, so its settings alone would not tell that the task has
  /// changed.
  private void requireSameTask(StreamLayout saved, StreamColumns.Need need) {
    if (need == (saved.hasClasses() ? StreamColumns.Need.VALUES : StreamColumns.Need.CLASSES)) {
      throw files.cannotResume(
          saved.hasClasses()
              ? "it has learned classes, and these options are for values"
              : "it has learned values, and these options are for classes");
    }
  }

  /// One run, from its first row to its report.
  private final class Pass implements AutoCloseable {
    private final StreamLayout layout;
    private final StreamingLearner learner;
    private final TestThenTrain run;
    private final StreamJob job;
    private final RunControl control;
    private final @Nullable StreamPredictions predictions;
    private final @Nullable PredictionOutput output;
    private long driftsSaid;

    Pass(
        StreamLayout layout,
        StreamRows rows,
        @Nullable StreamPredictions predictions,
        Optional<StreamCheckpoint> saved,
        StreamPosition resumeAt,
        RunControl control) {
      this.layout = layout;
      this.control = control;
      this.learner = learners.build(layout.features, layout.hasClasses());
      this.run =
          Failure.checkingOptions(() -> measures.newRun(learner, learners.method, saved, control));
      saved.ifPresent(each -> resume(each, resumeAt));
      this.job =
          new StreamJob(
              learner,
              pretrainingOptions.startFor(learner, control),
              run,
              rows,
              predictions,
              resumeAt,
              saved.map(StreamCheckpoint::skipped).orElse(0L),
              streams);
      this.predictions = predictions;
      // Last, so that a run that cannot start leaves the file alone.
      this.output =
          predictions == null
              ? null
              : PredictionOutput.open(
                  requireNonNull(predictionOptions.target),
                  predictions.header(),
                  saved.map(StreamCheckpoint::predictions).orElse(null),
                  streams);
    }

    void run(BatchFeed feed, String tableName) {
      try {
        job.feed(feed, control, this::afterRow, this::flushPredictions);
        flushPredictions();
      } catch (TableException | Destination.ReaderGone ended) {
        // What was learned from the rows before is sound.
        job.endPretraining();
        save();
        throw ended;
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
      String report = json ? report().json() : report().text();
      if (predictionOptions.takesStandardOutput()) {
        streams.err().print(report);
        streams.err().flush();
      } else {
        Destination.writeText(null, report, streams);
      }
    }

    @Override
    public void close() {
      if (output != null) {
        output.close();
      }
    }

    private void flushPredictions() {
      if (predictions != null) {
        predictions.flushTo(requireNonNull(output)::write);
      }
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
        flushPredictions();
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
          run.toBytes(),
          output == null ? PredictionFile.Mark.NONE : output.mark());
    }

    private StreamReport report() {
      return new StreamReport(
          learners.method.toString(), learner, layout, run, measures.window, job.skipped());
    }
  }
}
