package dev.cordwood.trainer.boost.grow;

import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.Histograms;

/// The fixed-point sums of some rows.
record GradientSums(long gradient, long hessian, long count) {
  /// Over all bins of one feature, in `eraCount` eras from `firstEra` on.
  static GradientSums of(FeatureSums feature, int firstEra, int eraCount) {
    long[] sums = new long[Histograms.SUMS];
    for (int era = firstEra; era < firstEra + eraCount; era++) {
      for (int i = 0; i < feature.binCount() * Histograms.SUMS; i++) {
        sums[i % Histograms.SUMS] += feature.histogram()[feature.start(era) + i];
      }
    }
    return new GradientSums(
        sums[Histograms.GRADIENT], sums[Histograms.HESSIAN], sums[Histograms.COUNT]);
  }

  GradientSums minus(GradientSums part) {
    return new GradientSums(gradient - part.gradient, hessian - part.hessian, count - part.count);
  }
}
