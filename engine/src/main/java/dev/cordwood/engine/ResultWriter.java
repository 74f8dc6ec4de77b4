package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Scratch;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;

/// A reusable view of a caller's output, which takes what the kernels find.
final class ResultWriter implements MarginSink, LeafSink {
  private final Scratch scratch;
  private @Nullable ScoringPlan plan;
  private int width;
  private float @Nullable [] floats;
  private double @Nullable [] doubles;
  private MemorySegment segment = MemorySegment.NULL;

  ResultWriter(Scratch scratch) {
    this.scratch = scratch;
  }

  /// `out` is a `float[]`, a `double[]` or a segment of floats, with room for the call's results.
  void view(ScoringPlan plan, Object out) {
    this.plan = plan;
    this.width = plan.rule.width();
    if (out instanceof float[] array) {
      floats = array;
    } else if (out instanceof double[] array) {
      doubles = array;
    } else {
      segment = (MemorySegment) out;
    }
  }

  /// Lets go of the caller's memory and of the model.
  void clear() {
    plan = null;
    floats = null;
    doubles = null;
    segment = MemorySegment.NULL;
  }

  @Override
  public void margins(int row, double[] margins) {
    OutputRule rule = requireNonNull(plan).rule;
    double[] values = margins;
    if (rule.widens()) {
      values = scratch.margins(width);
      values[0] = margins[0];
    }
    rule.apply(values);
    for (int i = 0; i < width; i++) {
      put(row, i, values[i]);
    }
  }

  @Override
  public void leaf(int row, int tree, int node) {
    put(row, tree, requireNonNull(plan).model.packed().sourceId(node));
  }

  private void put(int row, int column, double value) {
    long index = (long) row * width + column;
    if (floats != null) {
      floats[(int) index] = (float) value;
    } else if (doubles != null) {
      doubles[(int) index] = value;
    } else {
      segment.setAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, index, (float) value);
    }
  }
}
