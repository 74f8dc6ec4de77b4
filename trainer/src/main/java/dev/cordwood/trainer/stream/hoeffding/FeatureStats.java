package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import org.jspecify.annotations.Nullable;

/// What a leaf knows of how one feature goes with the classes. Missing values never reach it.
public sealed interface FeatureStats permits CategoryStats, GaussianStats, ValueStats, BinStats {
  /// The heap that an object or array takes besides its fields, with the reference to it.
  int OBJECT_BYTES = 24;

  /// Returns by how much [#byteSize] has changed.
  long add(double value, int label, double weight);

  /// The logarithm of the value's likelihood in a class, which may be minus infinity. If
  /// `smoothed`, a category counts as if each class had had it once more.
  double logLikelihood(double value, int label, boolean smoothed);

  /// `learned` is the weight of all rows since these statistics began.
  @Nullable ClassSplit bestSplit(SplitMeasure measure, int classCount, double learned);

  /// The part that [#logLikelihood] needs, which does not grow with the rows.
  default FeatureStats forBayes() {
    return this;
  }

  long byteSize();

  void write(StateWriter out);

  /// Fills empty statistics with what [#write] wrote.
  void read(StateReader in, int classCount);
}
