package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.Program;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/// What the [ShapKernel]'s programs share.
abstract class ShapProgram implements Program {
  /// What the sink gets for one row.
  static final Scratch.Slot<double[]> RESULTS = new Scratch.Slot<>(Double.BYTES, double[]::new);

  final ShapForest forest;
  final boolean vectors;

  ShapProgram(ShapForest forest, boolean vectors) {
    this.forest = forest;
    this.vectors = vectors;
  }

  @Override
  public final boolean usesVectors() {
    return vectors;
  }

  @Override
  public final List<String> kernels() {
    return Collections.nCopies(forest.treeCount, ShapKernel.NAME);
  }

  @Override
  public final void leaves(Rows rows, int first, int rowCount, LeafSink sink, Scratch scratch) {
    throw new UnsupportedOperationException("a SHAP plan finds no leaves");
  }

  /// Clears an output's part of a row of SHAP values, writes its bias, and returns where it starts.
  final int startValues(int output, double[] results) {
    int start = output * (forest.inputCount + 1);
    Arrays.fill(results, start, start + forest.inputCount, 0);
    results[start + forest.inputCount] = forest.biases[output];
    return start;
  }
}
