package dev.cordwood.kernels.dense;

import dev.cordwood.kernels.cpu.jit.Twins;
import java.util.Arrays;

/// The two [DenseKernel]s, and a made-up task that runs each loop of one.
record DenseTwins(DenseKernel vector, DenseKernel scalar) implements Twins {
  /// Both lengths of the loops' last step.
  private static final int[] LENGTHS = {128, 128 + Dense.PARTIAL_SUMS};

  @Override
  public Runnable vectorTask() {
    return everyLoopOf(vector);
  }

  @Override
  public Runnable scalarTask() {
    return everyLoopOf(scalar);
  }

  private static Runnable everyLoopOf(DenseKernel kernel) {
    int room = LENGTHS[LENGTHS.length - 1];
    double[] doubles = new double[room];
    float[] floats = new float[room];
    Arrays.fill(doubles, 1);
    Arrays.fill(floats, 1);
    double[] doublesOut = new double[room];
    float[] floatsOut = new float[room];
    return () -> {
      for (int length : LENGTHS) {
        double sums =
            kernel.dot(doubles, 0, doubles, 0, length)
                + kernel.minimumNorm(doubles, 0, doubles, 0, length)
                + kernel.sumOfSquares(floats, 0, length);
        kernel.divide(doubles, doublesOut, 0, length, sums);
        kernel.multiply(floats, floatsOut, 0, length, sums);
      }
    };
  }
}
