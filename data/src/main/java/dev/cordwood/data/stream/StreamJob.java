package dev.cordwood.data.stream;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.RowBatch;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Feeds a stream's rows to a run, and reports the bad ones.
public final class StreamJob {
  /// After this many, bad rows are only counted.
  private static final int MAX_REPORTED = 100;

  private static final int MAX_ANNOUNCED_CLASSES = 10;

  /// Below this mean weight, thousands of rows count for too little to split a leaf.
  private static final double LIGHT_WEIGHT = 0.02;

  private static final double[] NO_PREDICTION = {};

  private final StreamingLearner learner;
  private final @Nullable StreamPredictions predictions;
  private final Pretraining pretraining;
  private final TestThenTrain run;
  private final StreamRows rows;
  private final TableListener listener;

  /// The rows up to here were learned before the checkpoint.
  private final StreamPosition resumeAt;

  private StreamPosition position = StreamPosition.START;
  private long skipped;
  private long reported;
  private int newClasses;
  private int weighedRows;
  private double firstWeights;

  public StreamJob(
      StreamingLearner learner,
      Pretraining pretraining,
      TestThenTrain run,
      StreamRows rows,
      @Nullable StreamPredictions predictions,
      StreamPosition resumeAt,
      long skipped,
      TableListener listener) {
    this.pretraining = pretraining;
    this.learner = learner;
    this.predictions = predictions;
    this.run = run;
    this.rows = rows;
    this.resumeAt = resumeAt;
    this.skipped = skipped;
    this.listener = listener;
  }

  /// What a checkpoint should say.
  public StreamPosition position() {
    return hasCaughtUp() ? position : resumeAt;
  }

  public long skipped() {
    return skipped;
  }

  public boolean hasCaughtUp() {
    return position.rows() >= resumeAt.rows();
  }

  /// `afterRow` runs after each row that was tested and learned, and `afterBatch` before each wait
  /// for more rows.
  public void feed(BatchFeed feed, RunControl control, Runnable afterRow, Runnable afterBatch) {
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
      afterBatch.run();
    }
  }

  /// For when the rows have ended, which may be before the pretraining has all that it wants.
  public void endPretraining() {
    pretraining.end();
  }

  private void passOver(StreamRows.Row row) {
    StreamPosition next = position.after(row);
    if (next.rows() == resumeAt.rows() && !next.equals(resumeAt)) {
      throw new InputException(
          row.place()
              + ": the rows up to here start as the checkpoint's did, but then differ; remove the checkpoint to start anew");
    }
    position = next;
  }

  /// Returns false, with the row left for a later run, once this one has been finished.
  private boolean take(StreamRows.Row row) {
    if (row.fault().isPresent() || row.isEmpty()) {
      row.fault().ifPresent(this::skip);
      notePrediction(row, () -> NO_PREDICTION);
      return true;
    }
    boolean isHeld = pretraining.wantsRows();
    try {
      if (isHeld) {
        pretraining.hold(row.values(), row.target(), row.weight());
      } else if (!run.offer(row.values(), row.target(), row.weight())) {
        return false;
      }
      notePrediction(row, isHeld ? () -> NO_PREDICTION : run::lastPrediction);
      if (row.weight() > 0) {
        row.keepLabels().ifPresent(name -> announce(name, row));
        weigh(row.weight());
      }
    } catch (DataException bad) {
      skip(row.place() + ": " + bad.getMessage());
      notePrediction(row, () -> !isHeld && row.lacksTarget() ? predictOnly(row) : NO_PREDICTION);
    } catch (IllegalStateException unsuitedMetric) {
      throw new SettingException(row.place() + ": " + unsuitedMetric.getMessage());
    }
    return true;
  }

  private void notePrediction(StreamRows.Row row, Supplier<double[]> predicted) {
    if (predictions != null) {
      predictions.add(row, predicted.get());
    }
  }

  /// For a row that is skipped anyway, and so needs no second report if its features are bad too.
  private double[] predictOnly(StreamRows.Row row) {
    try {
      return learner.classCount() > 0
          ? learner.probabilities(row.values())
          : new double[] {learner.predict(row.values())};
    } catch (DataException badFeatures) {
      return NO_PREDICTION;
    }
  }

  private void announce(String newClass, StreamRows.Row row) {
    if (++newClasses <= MAX_ANNOUNCED_CLASSES) {
      listener.note(row.place() + " has a new class, " + Refusal.quote(newClass));
    }
    if (newClasses == MAX_ANNOUNCED_CLASSES) {
      listener.note("further new classes will be taken without a word");
    }
  }

  private void weigh(double weight) {
    if (weighedRows < StreamInput.HEAD_ROWS) {
      firstWeights += weight;
      if (++weighedRows == StreamInput.HEAD_ROWS && firstWeights < LIGHT_WEIGHT * weighedRows) {
        listener.warn(
            "the first weights average %s, and a weight counts as that many rows, so little will be learned; scale them to average about 1"
                .formatted(Decimals.brief(firstWeights / weighedRows)));
      }
    }
  }

  private void skip(String fault) {
    skipped++;
    if (++reported <= MAX_REPORTED) {
      listener.note("skipped " + fault);
    }
    if (reported == MAX_REPORTED) {
      listener.note(
          "further bad rows will only be counted; if the first lines hid what a column holds, name it with --categorical, or give the target's --loss");
    }
  }
}
