package dev.cordwood.cli.stream;

import static java.util.Objects.requireNonNull;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.stream.BatchFeed;
import dev.cordwood.data.stream.PredictionFile;
import dev.cordwood.data.stream.StreamCheckpoint;
import dev.cordwood.data.stream.StreamJob;
import dev.cordwood.data.stream.StreamLayout;
import dev.cordwood.data.stream.StreamPosition;
import dev.cordwood.data.stream.StreamPredictions;
import dev.cordwood.data.stream.StreamRows;
import dev.cordwood.table.TableException;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// One run of `stream`, from its first row to its report.
final class StreamPass implements AutoCloseable {
  private final StreamOptions options;
  private final Streams streams;
  private final StreamLayout layout;
  private final StreamingLearner learner;
  private final TestThenTrain run;
  private final StreamJob job;
  private final RunControl control;
  private final @Nullable StreamPredictions predictions;
  private final @Nullable PredictionOutput output;
  private long driftsSaid;

  StreamPass(
      StreamOptions options,
      StreamLayout layout,
      StreamRows rows,
      @Nullable StreamPredictions predictions,
      Optional<StreamCheckpoint> saved,
      StreamPosition resumeAt,
      RunControl control,
      Streams streams) {
    this.options = options;
    this.streams = streams;
    this.layout = layout;
    this.control = control;
    this.learner = options.learners.build(layout.features, layout.hasClasses());
    this.run =
        Failure.checkingOptions(
            () -> options.measures.newRun(learner, options.learners.method, saved, control));
    saved.ifPresent(each -> resume(each, resumeAt));
    this.job =
        new StreamJob(
            learner,
            options.pretraining.startFor(learner, control),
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
                requireNonNull(options.predictions.target),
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
    String report = options.json ? report().json() : report().text();
    if (options.predictions.takesStandardOutput()) {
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
      throw options.files.cannotResume(String.valueOf(other.getMessage()));
    }
    driftsSaid = run.driftCount();
    streams.say(
        resumeAt.rows() > 0
            ? "resuming after row " + resumeAt.rows() + " of the same input"
            : "going on from " + learner.rowCount() + " rows with new input");
  }

  private void afterRow() {
    int statusRows = options.measures.statusRows;
    if (statusRows > 0 && run.driftCount() > driftsSaid) {
      driftsSaid = run.driftCount();
      streams.say("row " + run.rowCount() + ": drift");
    }
    if (statusRows > 0 && run.rowCount() % statusRows == 0) {
      streams.say(report().status());
    }
    if (options.files.areDueAt(run.rowCount())) {
      flushPredictions();
      save();
    }
  }

  private void save() {
    if (learner.rowCount() > 0) {
      options.files.write(this::checkpoint, report(), streams);
    }
  }

  private StreamCheckpoint checkpoint() {
    return new StreamCheckpoint(
        options.learners.method.toString(),
        options.columns.columns().signature(),
        layout,
        job.position(),
        job.skipped(),
        run.toBytes(),
        output == null ? PredictionFile.Mark.NONE : output.mark());
  }

  private StreamReport report() {
    return new StreamReport(
        options.learners.method.toString(),
        learner,
        layout,
        run,
        options.measures.window,
        job.skipped());
  }
}
