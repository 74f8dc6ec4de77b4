package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Decimals;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.RowBatch;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.util.Optional;

/// Feeds a stream's rows to a run, and reports the bad ones.
final class StreamJob {
  /// After this many, bad rows are only counted.
  private static final int MAX_REPORTED = 100;

  private static final int MAX_ANNOUNCED_CLASSES = 10;

  /// Below this mean weight, thousands of rows count for too little to split a leaf.
  private static final double LIGHT_WEIGHT = 0.02;

  private final Pretraining pretraining;
  private final TestThenTrain run;
  private final StreamRows rows;
  private final Streams streams;

  /// The rows up to here were learned before the checkpoint.
  private final StreamPosition resumeAt;

  private StreamPosition position = StreamPosition.START;
  private long skipped;
  private long reported;
  private int newClasses;
  private int weighedRows;
  private double firstWeights;

  StreamJob(
      Pretraining pretraining,
      TestThenTrain run,
      StreamRows rows,
      StreamPosition resumeAt,
      long skipped,
      Streams streams) {
    this.pretraining = pretraining;
    this.run = run;
    this.rows = rows;
    this.resumeAt = resumeAt;
    this.skipped = skipped;
    this.streams = streams;
  }

  /// What a checkpoint should say.
  StreamPosition position() {
    return hasCaughtUp() ? position : resumeAt;
  }

  long skipped() {
    return skipped;
  }

  boolean hasCaughtUp() {
    return position.rows() >= resumeAt.rows();
  }

  /// `afterRow` runs after each row that was tested and learned.
  void feed(BatchFeed feed, RunControl control, Runnable afterRow) {
    for (Optional<RowBatch> batch = feed.next(control);
        batch.isPresent();
        batch = feed.next(control)) {
      for (int i = 0; i < batch.get().rowCount(); i++) {
        StreamRows.Row row = rows.new Row(batch.get(), i);
        long learned = run.rowCount();
        if (!hasCaughtUp()) {
          passOver(row);
        } else if (take(row)) {
          position = position.after(row);
        } else {
          return;
        }
        if (run.rowCount() > learned) {
          afterRow.run();
        }
      }
    }
  }

  /// For when the rows have ended, which may be before the pretraining has all that it wants.
  void endPretraining() {
    pretraining.end();
  }

  private void passOver(StreamRows.Row row) {
    StreamPosition next = position.after(row);
    if (next.rows() == resumeAt.rows() && !next.equals(resumeAt)) {
      throw Failure.badInput(
          row.place()
              + ": the rows up to here start as the checkpoint's did, but then differ; remove the checkpoint to start anew");
    }
    position = next;
  }

  /// Returns false, with the row left for a later run, once this one has been finished.
  private boolean take(StreamRows.Row row) {
    if (row.fault().isPresent()) {
      skip(row.fault().get());
    } else if (!row.isEmpty()) {
      try {
        if (pretraining.wantsRows()) {
          pretraining.hold(row.values(), row.target(), row.weight());
        } else if (!run.offer(row.values(), row.target(), row.weight())) {
          return false;
        }
        if (row.weight() > 0) {
          row.keepLabels().ifPresent(name -> announce(name, row));
          weigh(row.weight());
        }
      } catch (DataException bad) {
        skip(row.place() + ": " + bad.getMessage());
      } catch (IllegalStateException unsuitedMetric) {
        throw Failure.wrongCall(row.place() + ": " + unsuitedMetric.getMessage());
      }
    }
    return true;
  }

  private void announce(String newClass, StreamRows.Row row) {
    if (++newClasses <= MAX_ANNOUNCED_CLASSES) {
      streams.say(row.place() + " has a new class, " + Refusal.quote(newClass));
    }
    if (newClasses == MAX_ANNOUNCED_CLASSES) {
      streams.say("further new classes will be taken without a word");
    }
  }

  private void weigh(double weight) {
    if (weighedRows < StreamInput.HEAD_ROWS) {
      firstWeights += weight;
      if (++weighedRows == StreamInput.HEAD_ROWS && firstWeights < LIGHT_WEIGHT * weighedRows) {
        streams.warn(
            "the first weights average %s, and a weight counts as that many rows, so little will be learned; scale them to average about 1"
                .formatted(Decimals.brief(firstWeights / weighedRows)));
      }
    }
  }

  private void skip(String fault) {
    skipped++;
    if (++reported <= MAX_REPORTED) {
      streams.say("skipped " + fault);
    }
    if (reported == MAX_REPORTED) {
      streams.say(
          "further bad rows will only be counted; if the first lines hid what a column holds, name it with --categorical, or give the target's --loss");
    }
  }
}
