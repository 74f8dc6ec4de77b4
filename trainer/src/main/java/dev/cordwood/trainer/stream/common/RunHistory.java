package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.metric.RunningMetric;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/// The course of a [TestThenTrain] run, in memory that does not grow with it.
public final class RunHistory {
  private static final int MAX_POINTS = 512;
  private static final int MAX_DRIFTS = 10_000;

  private final List<TestThenTrain.Point> curve = new ArrayList<>();
  private final Deque<Long> drifts = new ArrayDeque<>();

  /// The rows between points, which doubles whenever the curve is full.
  private long stride = 1;

  private long driftCount;

  static RunHistory read(StateReader in) {
    RunHistory history = new RunHistory();
    history.stride = in.readLong();
    in.require(history.stride > 0, "the curve has no stride");
    history.driftCount = in.readLong();
    history.curve.addAll(
        in.readList(
            () -> new TestThenTrain.Point(in.readLong(), in.readDouble(), in.readDouble())));
    history.drifts.addAll(in.readList(in::readLong));
    return history;
  }

  void write(StateWriter out) {
    out.writeLong(stride);
    out.writeLong(driftCount);
    out.writeList(
        curve,
        point -> {
          out.writeLong(point.rows());
          out.writeDouble(point.overall());
          out.writeDouble(point.recent());
        });
    out.writeList(drifts, out::writeLong);
  }

  public void noteRow(long rows, RunningMetric<?> metric) {
    if (rows % stride == 0) {
      curve.add(new TestThenTrain.Point(rows, metric.overall(), metric.recent()));
      if (curve.size() == MAX_POINTS) {
        stride *= 2;
        curve.removeIf(point -> point.rows() % stride != 0);
      }
    }
  }

  public void forgetCurve() {
    curve.clear();
  }

  public void noteDrift(long rows) {
    driftCount++;
    drifts.add(rows);
    if (drifts.size() > MAX_DRIFTS) {
      drifts.remove();
    }
  }

  public List<TestThenTrain.Point> curve() {
    return List.copyOf(curve);
  }

  public List<Long> driftRows() {
    return List.copyOf(drifts);
  }

  public long driftCount() {
    return driftCount;
  }
}
