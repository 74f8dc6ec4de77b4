package dev.cordwood.trainer;

import dev.cordwood.trainer.data.FeatureBins;
import java.io.Serializable;

/// How each feature's values are grouped for training. It is immutable, and a [BinSketch] makes it.
public sealed interface Bins extends Serializable permits FeatureBins {
  /// The features that it is for.
  Schema schema();

  /// The number of a feature's bins, the one for missing values included.
  int binCount(int feature);

  /// A numeric feature's cuts, each the top of a bin, or the category codes that have a bin. Where
  /// a cut is a float32, a float64 value that rounds to it is in its bin too.
  double[] cuts(int feature);
}
