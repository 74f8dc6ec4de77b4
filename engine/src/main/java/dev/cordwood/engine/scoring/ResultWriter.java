package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Output;
import dev.cordwood.kernels.DenseCells;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.layout.PackedForest;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.Buffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A reusable view of a caller's output, which takes what the kernels find.
final class ResultWriter implements MarginSink, LeafSink {
  private final Scratch scratch;
  private @Nullable ScoringPlan plan;
  private @Nullable Rows rows;
  private int width;
  private double @Nullable [] offsets;
  private float @Nullable [] floats;
  private double @Nullable [] doubles;
  private @Nullable Buffer buffer;
  private MemorySegment segment = MemorySegment.NULL;

  ResultWriter(Scratch scratch) {
    this.scratch = scratch;
  }

  /// `out` is a `float[]`, a `double[]`, or a buffer or segment of floats, with room for the call's
  /// results.
  void view(ScoringPlan plan, Object out, double @Nullable [] offsets) {
    this.plan = plan;
    this.offsets = offsets;
    this.width = plan.rule.width();
    if (out instanceof float[] array) {
      floats = array;
    } else if (out instanceof double[] array) {
      doubles = array;
    } else if (out instanceof Buffer remaining) {
      buffer = remaining;
    } else {
      segment = (MemorySegment) out;
    }
  }

  /// The rows that are about to be scored, as the trees see them.
  void follow(Rows rows) {
    this.rows = rows;
  }

  /// Lets go of the caller's memory and of the model.
  void clear() {
    plan = null;
    rows = null;
    offsets = null;
    floats = null;
    doubles = null;
    buffer = null;
    segment = MemorySegment.NULL;
  }

  @Override
  public boolean hasOffsets() {
    return offsets != null;
  }

  @Override
  public double baseMargin(int row, int output, double own) {
    return offsets == null ? own : withOffset(offsets, row, output, own, own);
  }

  @Override
  public Optional<Linked> linked() {
    return requireNonNull(plan)
        .rule
        .deviceLink()
        .filter(link -> doubles == null || link.givesDoubles())
        .flatMap(link -> cells().map(results -> new Linked(link, results)));
  }

  @Override
  public void margins(int row, double[] margins) {
    OutputRule rule = requireNonNull(plan).rule;
    if (offsets != null && OutputRule.explains(rule.output())) {
      offsetBiases(offsets, row, margins);
    }
    double[] values = margins;
    if (rule.widens()) {
      values = scratch.margins(width);
      values[0] = margins[0];
    }
    rule.apply(values);
    if (rule.output() == Output.INTERVAL) {
      rule.ends(values, requireNonNull(rows), row);
    }
    for (int i = 0; i < width; i++) {
      put(row, i, values[i]);
    }
  }

  @Override
  public void leaf(int row, int tree, int node) {
    put(row, tree, requireNonNull(plan).model.packed().sourceId(node));
  }

  /// Takes back a row's results, since the model has no answer for it.
  void blank(int row) {
    for (int i = 0; i < width; i++) {
      put(row, i, Double.NaN);
    }
  }

  private Optional<DenseCells> cells() {
    if (buffer != null) {
      return NioBuffers.cells(buffer, width);
    }
    if (doubles != null) {
      return Optional.of(
          new DenseCells(MemorySegment.ofArray(doubles), Double.BYTES, false, width));
    }
    MemorySegment values = floats != null ? MemorySegment.ofArray(floats) : segment;
    return Optional.of(new DenseCells(values, Float.BYTES, false, width));
  }

  private void offsetBiases(double[] all, int row, double[] shapValues) {
    ScoringPlan scoring = requireNonNull(plan);
    PackedForest forest = scoring.model.packed();
    for (int output = 0; output < forest.outputCount(); output++) {
      int bias = (output + 1) * scoring.rule.explanationWidth - 1;
      shapValues[bias] = withOffset(all, row, output, shapValues[bias], forest.baseMargin(output));
    }
  }

  /// Moves a sum that includes the forest's `base` margin by the row's offset.
  private double withOffset(double[] all, int row, int output, double sum, double base) {
    ScoringPlan scoring = requireNonNull(plan);
    double offset = all[row * scoring.model.packed().outputCount() + output];
    if (Double.isNaN(offset)) {
      return sum; // See MatrixArrays.NO_OFFSET.
    }
    return (scoring.offsetsReplaceBase ? sum - base : sum) + offset;
  }

  private void put(int row, int column, double value) {
    long index = (long) row * width + column;
    if (floats != null) {
      floats[(int) index] = (float) value;
    } else if (doubles != null) {
      doubles[(int) index] = value;
    } else if (buffer != null) {
      NioBuffers.put(buffer, (int) index, (float) value);
    } else {
      segment.setAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, index, (float) value);
    }
  }
}
