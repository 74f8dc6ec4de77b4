package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.TrainingBackend;
import java.util.List;

/// A back end that takes listed features, whose sums are not in its histograms.
public interface SparseBackend extends TrainingBackend {
  /// Divides the listed features that have at least `minRows` entries among one or more stripes.
  List<SparseStripe> stripes(int minRows);
}
