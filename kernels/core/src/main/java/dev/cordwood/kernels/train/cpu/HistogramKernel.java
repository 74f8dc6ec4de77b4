package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FeatureCuts;

/// Adds a block of rows to the histograms of a strip's bytes: the inner loop of training. One
/// serves one thread.
///
/// Byte `k` of the strip with the value `v` has its gradient at `sums[k * BYTE_SUMS + 2 * v]`, and
/// its hessian next, both as in [GatheredRows#pairs]. The processor stores about one sum a cycle,
/// which sets the pace. A pass over the block takes only so many bytes that their histograms stay
/// in the first-level cache.
sealed interface HistogramKernel
    permits GuardedHistogramKernel, ScalarHistogramKernel, VectorHistogramKernel {
  int BYTE_SUMS = 2 * FeatureCuts.MAX_BINS;

  static HistogramKernel suiting(BinMatrix bins) {
    return VectorSupport.bits() > 0 ? GuardedHistogramKernel.of(bins) : new ScalarHistogramKernel();
  }

  /// Gathers the gradient and hessian of `count` rows from `order[first]` on.
  void copyPairs(float[] pairs, int[] order, int first, int count, float[] into);

  void add(GatheredRows rows, Strip strip, long[] sums);
}
