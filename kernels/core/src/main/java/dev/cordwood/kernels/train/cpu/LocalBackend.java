package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.TrainingBackend;
import java.util.List;

/// A back end whose rows are in this process, so that the threads of a search can sum just what
/// they need. Only such a one takes listed features.
public interface LocalBackend extends TrainingBackend {
  /// Divides the listed features that have at least `minRows` entries among one or more stripes.
  List<SparseStripe> stripes(int minRows);

  /// A new one, for one thread.
  FeatureSummer newSummer();
}
