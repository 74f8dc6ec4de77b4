package dev.cordwood.trainer.stream;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Link;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.drift.Adwin;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.RunningMetric;
import dev.cordwood.trainer.stream.common.ErrorMonitor;
import dev.cordwood.trainer.stream.common.RunHistory;
import dev.cordwood.trainer.stream.common.SavedRun;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.MetricChoice;
import dev.cordwood.trainer.support.MetricChoice.Predicts;
import dev.cordwood.trainer.support.RunControlAccess;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/// Runs a learner over a stream, and measures it as it goes: each row is first predicted, and then
/// learned. So every row is a test of a model that has not seen it.
///
/// It belongs to one thread. Others steer it through a [RunControl], for which each row that is
/// offered is one step.
public final class TestThenTrain {
  /// The first metric after some rows.
  ///
  /// @param rows the rows so far
  /// @param overall the metric over all of them
  /// @param recent the metric over the window
  public record Point(long rows, double overall, double recent) {}

  private final StreamingLearner learner;
  private final List<Metric<?>> measures;
  private final int window;
  private final RunControl control;

  private List<RunningMetric<?>> metrics;
  private RunHistory history = new RunHistory();

  /// Finds the drifts of a learner that does not look for them itself.
  private ErrorMonitor errors = new ErrorMonitor(new Adwin());

  private long rowCount;
  private double[] lastPrediction = {};

  private TestThenTrain(Builder builder) {
    this.learner = builder.learner;
    this.window = builder.window;
    this.control = builder.control;
    this.measures =
        !builder.metrics.isEmpty()
            ? List.copyOf(builder.metrics)
            : List.copyOf(
                MetricChoice.forRows(
                    learner.classCount() > 0 ? Predicts.PROBABILITIES : Predicts.VALUES));
    this.metrics = newMetrics();
  }

  /// A builder for a run of this learner, which may have learned rows already.
  public static Builder builder(StreamingLearner learner) {
    return new Builder(learner);
  }

  /// As [#offer(double\[\], double, double)], at weight 1.
  public boolean offer(double[] row, double target) {
    return offer(row, target, 1);
  }

  /// Waits while the run is paused, and then tests and learns a row.
  ///
  /// @return false, with the row left alone, once the run has been finished
  /// @throws DataException if the learner refuses the row, which then changes nothing
  /// @throws IllegalStateException if a metric does not suit the stream
  public boolean offer(double[] row, double target, double weight) {
    if (!RunControlAccess.awaitTurn(control)) {
      return false;
    }
    double[] before =
        learner.classCount() > 0 ? learner.probabilities(row) : new double[] {learner.predict(row)};
    long driftsBefore = learner instanceof AdaptiveLearner adaptive ? adaptive.driftCount() : 0;
    // This is the row's one check, so nothing may be counted before it.
    learner.learn(row, target, weight);
    lastPrediction = before;
    if (weight == 0) {
      return true;
    }
    rowCount++;
    double[] predictions = withRoomFor(target, before);
    double[] targets = {target};
    for (RunningMetric<?> metric : metrics) {
      measure(metric, predictions, targets, weight);
    }
    history.noteRow(rowCount, metrics.getFirst());
    if (learner instanceof AdaptiveLearner adaptive
        ? adaptive.driftCount() > driftsBefore
        : revealsDrift(predictions, target)) {
      history.noteDrift(rowCount);
    }
    return true;
  }

  /// What the learner predicted for the last row that [#offer] took, before it learned it: a
  /// probability for each class so far, or the one value. Empty until then, also after a restore.
  public double[] lastPrediction() {
    return lastPrediction.clone();
  }

  /// The rows that have been tested and learned.
  public long rowCount() {
    return rowCount;
  }

  /// The rows in the sliding window, once it is full.
  public int window() {
    return window;
  }

  /// The metrics, in the order in which they were given.
  public List<RunningMetric<?>> metrics() {
    return metrics;
  }

  /// Up to 512 evenly spaced points of the first metric.
  public List<Point> curve() {
    return history.curve();
  }

  /// The number of rows at which a drift was found: by the learner if it is an [AdaptiveLearner],
  /// and otherwise by ADWIN on its errors.
  public long driftCount() {
    return history.driftCount();
  }

  /// The last 10,000 of those rows, counting from 1.
  public List<Long> driftRows() {
    return history.driftRows();
  }

  /// The learner, the metrics and the history, in a versioned form.
  public byte[] toBytes() {
    return new SavedRun(
            rowCount,
            metrics.stream().map(RunningMetric::toBytes).toList(),
            history,
            errors,
            learner.toBytes())
        .toBytes();
  }

  /// Takes over the [#toBytes] of a run with the same settings, and restores the learner from it.
  /// The metrics may be in another order; if another one is first, the [#curve] starts anew.
  ///
  /// @throws DataException if the bytes are damaged or of another run; nothing has changed then
  public void restore(byte[] saved) {
    SavedRun other = SavedRun.fromBytes(saved);
    if (other.metrics().size() != measures.size()) {
      throw new DataException(
          "the saved run has " + other.metrics().size() + " metrics, not " + measures.size());
    }
    List<RunningMetric<?>> savedMetrics = newMetrics();
    int ofCurve = restore(savedMetrics.getFirst(), other.metrics(), 0);
    for (int i = 1; i < measures.size(); i++) {
      restore(savedMetrics.get(i), other.metrics(), i);
    }
    if (ofCurve != 0) {
      other.history().forgetCurve();
    }
    learner.restore(other.learner());
    rowCount = other.rowCount();
    lastPrediction = new double[0];
    metrics = savedMetrics;
    history = other.history();
    errors = other.errors();
  }

  /// The learner in the [#toBytes] of a run, for use without the run or its settings.
  ///
  /// @param fromBytes reads that kind of learner, as `HoeffdingTree::fromBytes` does
  /// @throws DataException if the bytes are damaged, or of no run or another learner
  public static <L extends StreamingLearner> L learnerOf(
      byte[] saved, Function<byte[], L> fromBytes) {
    return fromBytes.apply(SavedRun.fromBytes(saved).learner());
  }

  /// Returns which of the saved metrics it was, looking first where it is expected.
  private static int restore(RunningMetric<?> metric, List<byte[]> saved, int expected) {
    List<DataException> refusals = new ArrayList<>();
    for (int tried = 0; tried < saved.size(); tried++) {
      int index = (expected + tried) % saved.size();
      try {
        metric.restore(saved.get(index));
        return index;
      } catch (DataException another) {
        refusals.add(another);
      }
    }
    throw refusals.getFirst();
  }

  private List<RunningMetric<?>> newMetrics() {
    return measures.stream()
        .<RunningMetric<?>>map(metric -> new RunningMetric<>(metric, window))
        .toList();
  }

  /// A class that the learner has not met yet gets a probability of 0.
  private double[] withRoomFor(double target, double[] predictions) {
    return learner.classCount() > 0 && target >= predictions.length
        ? Arrays.copyOf(predictions, (int) target + 1)
        : predictions;
  }

  /// A metric that does not suit the stream is the caller's mistake, not a bad row to skip.
  private static void measure(
      RunningMetric<?> metric, double[] predictions, double[] targets, double weight) {
    try {
      metric.add(predictions, targets, weight);
    } catch (DataException unsuited) {
      throw new IllegalStateException(
          "the " + metric.name() + " metric does not suit this stream: " + unsuited.getMessage(),
          unsuited);
    }
  }

  private boolean revealsDrift(double[] predictions, double target) {
    boolean isClass = learner.classCount() > 0;
    return errors.addPrediction(
        isClass ? Link.argmax(predictions) : predictions[0], target, isClass);
  }

  /// The settings of a [TestThenTrain]. A value out of range throws [IllegalArgumentException] at
  /// once.
  public static final class Builder {
    private final StreamingLearner learner;
    private final List<Metric<?>> metrics = new ArrayList<>();
    private int window = 1000;
    private RunControl control = new RunControl();

    private Builder(StreamingLearner learner) {
      this.learner = requireNonNull(learner);
    }

    /// Adds a metric of rows. A classifier gives it a probability for each class. The default is
    /// accuracy and log-loss for classes, and RMSE and MAE for values.
    public Builder metric(Metric<?> metric) {
      if (metric.observesGroups()) {
        throw new IllegalArgumentException(
            "the " + metric.name() + " metric needs queries, and a stream has none");
      }
      metrics.add(metric);
      return this;
    }

    /// The rows in the sliding window. The default is 1,000.
    public Builder window(int rows) {
      this.window = Checks.atLeast("the window", rows, 1);
      return this;
    }

    /// Lets another thread pause, step and finish the run.
    public Builder control(RunControl control) {
      this.control = requireNonNull(control);
      return this;
    }

    /// A run that has seen no row yet.
    public TestThenTrain build() {
      return new TestThenTrain(this);
    }
  }
}
