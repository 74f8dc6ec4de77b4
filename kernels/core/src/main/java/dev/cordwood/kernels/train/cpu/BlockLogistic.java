package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.PortableMath;

/// The logistic [dev.cordwood.kernels.train.Formula] of one output for many rows, with the same
/// operations in the same order. Its loops are plain enough for the compiler to vectorise, and
/// unlike the Vector API they are not slow before that. It serves one thread.
final class BlockLogistic {
  private static final int BLOCK_ROWS = 512;

  private final double[] odds = new double[BLOCK_ROWS];
  private final double[] scratch = new double[BLOCK_ROWS];
  private final float[] inputs = new float[BLOCK_ROWS];
  private final float[] gradients = new float[BLOCK_ROWS];
  private final float[] hessians = new float[BLOCK_ROWS];

  /// Writes the pairs of the rows from `from` up to `to`.
  void derive(float[] margins, float[] targets, int from, int to, float[] pairs) {
    for (int first = from; first < to; first += BLOCK_ROWS) {
      int count = Math.min(BLOCK_ROWS, to - first);
      negate(margins, first, count);
      PortableMath.exp(odds, count, scratch);
      // The compiler wants one index for all arrays of a type, as it cannot tell them apart.
      System.arraycopy(targets, first, inputs, 0, count);
      fromOdds(count);
      interleave(count, pairs, 2 * first);
    }
  }

  private void negate(float[] margins, int first, int count) {
    for (int i = 0; i < count; i++) {
      odds[i] = -margins[first + i];
    }
  }

  private void fromOdds(int count) {
    for (int i = 0; i < count; i++) {
      double yes = 1 / (1 + odds[i]);
      float target = inputs[i];
      hessians[i] = (float) (yes * (odds[i] * yes));
      gradients[i] = (float) (yes - target);
    }
  }

  private void interleave(int count, float[] pairs, int start) {
    for (int i = 0; i < count; i++) {
      pairs[start + 2 * i] = gradients[i];
      pairs[start + 2 * i + 1] = hessians[i];
    }
  }
}
