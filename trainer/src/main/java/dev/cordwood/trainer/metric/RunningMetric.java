package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;

/// A metric over a stream: over all of it, and over a sliding window of its last observations. What
/// leaves the window is retracted, so the window's length costs memory but no time. For a metric
/// that cannot retract, the window is measured anew whenever its value is asked for.
///
/// @param <S> the metric's state
public final class RunningMetric<S extends Serializable> {
  private static final StateFormat FORMAT = new StateFormat("running-metric", 1);

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Observation(double[] predictions, double[] targets, double weight) {}

  private final Metric<S> metric;
  private final int windowSize;

  private Deque<Observation> window = new ArrayDeque<>();
  private S overall;
  private S recent;
  private boolean retracts = true;

  /// One that has seen nothing yet.
  public RunningMetric(Metric<S> metric, int windowSize) {
    this.metric = metric;
    this.windowSize = Checks.atLeast("the window", windowSize, 1);
    this.overall = metric.create();
    this.recent = metric.create();
  }

  /// The metric's name.
  public String name() {
    return metric.name();
  }

  /// Takes in one observation, as [Metric#accumulate] does.
  public void add(double[] predictions, double[] targets, double weight) {
    metric.accumulate(overall, predictions, targets, weight);
    metric.accumulate(recent, predictions, targets, weight);
    window.add(new Observation(predictions.clone(), targets.clone(), weight));
    if (window.size() > windowSize) {
      Observation oldest = window.remove();
      try {
        if (retracts) {
          metric.retract(recent, oldest.predictions, oldest.targets, oldest.weight);
        }
      } catch (UnsupportedOperationException cannot) {
        retracts = false;
      }
    }
  }

  /// The value over all observations, or NaN before the first.
  public double overall() {
    return metric.finish(overall);
  }

  /// The value over the window, or NaN before the first observation.
  public double recent() {
    if (!retracts) {
      recent = metric.create();
      window.forEach(
          each -> metric.accumulate(recent, each.predictions, each.targets, each.weight));
    }
    return metric.finish(recent);
  }

  /// The state, in a versioned form.
  ///
  /// @throws UnsupportedOperationException if the metric has a state class of its user's own
  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          out.writeString(name());
          out.writeInt(windowSize);
          write(overall, out);
          write(recent, out);
          out.writeList(
              window,
              each -> {
                out.writeDoubles(each.predictions);
                out.writeDoubles(each.targets);
                out.writeDouble(each.weight);
              });
        });
  }

  /// Takes over the state in the [#toBytes] of the same metric and window.
  ///
  /// @throws DataException if the bytes are damaged, or of another metric or window
  public void restore(byte[] saved) {
    RunningMetric<S> other = FORMAT.read(saved, this::read);
    window = other.window;
    overall = other.overall;
    recent = other.recent;
  }

  private RunningMetric<S> read(StateReader in) {
    String savedName = in.readString();
    int savedSize = in.readInt();
    if (!savedName.equals(name()) || savedSize != windowSize) {
      throw new DataException(
          "the saved metric is %s over a window of %d, not %s over %d"
              .formatted(savedName, savedSize, name(), windowSize));
    }
    RunningMetric<S> other = new RunningMetric<>(metric, windowSize);
    read(other.overall, in);
    read(other.recent, in);
    other.window.addAll(
        in.readList(() -> new Observation(in.readDoubles(), in.readDoubles(), in.readDouble())));
    return other;
  }

  private void write(S state, StateWriter out) {
    switch (state) {
      case MeanState mean -> mean.write(out);
      case AucState counts -> counts.write(out);
      case ConfusionMatrix matrix -> matrix.write(out);
      case ClassCounts counts -> counts.write(out);
      case R2State sums -> sums.write(out);
      case OneVsRest.State classes -> classes.write(out);
      default -> throw cannotStore();
    }
  }

  private void read(S state, StateReader in) {
    switch (state) {
      case MeanState mean -> mean.read(in);
      case AucState counts -> counts.read(in);
      case ConfusionMatrix matrix -> matrix.read(in);
      case ClassCounts counts -> counts.read(in);
      case R2State sums -> sums.read(in);
      case OneVsRest.State classes -> classes.read(in);
      default -> throw cannotStore();
    }
  }

  private UnsupportedOperationException cannotStore() {
    return new UnsupportedOperationException(
        "the state of the " + name() + " metric has no stored form");
  }
}
