package dev.cordwood.trainer;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.BinnedRowsBuilder;
import dev.cordwood.trainer.data.FeatureBins;

/// Rows reduced to their bins, off-heap, with their targets. It is immutable, and serves any number
/// of training runs. Closing frees the memory at once.
///
/// ```java
/// BinSketch sketch = new BinSketch(schema);
/// batches.forEach(sketch::add);
/// BinnedDataset.Builder builder = BinnedDataset.builder(sketch.bins(256));
/// batches.forEach(builder::add);
/// try (BinnedDataset data = builder.build()) { ... }
/// ```
public sealed interface BinnedDataset extends TrainingData, AutoCloseable permits BinnedRows {
  /// Bins rows that are all in memory.
  static BinnedDataset of(Dataset rows, int maxBins) {
    return builder(new BinSketch(rows.schema()).add(rows).bins(maxBins)).add(rows).build();
  }

  /// Starts a set that is filled batch by batch.
  static Builder builder(Bins bins) {
    return new BinnedRowsBuilder((FeatureBins) bins);
  }

  /// The bins, for a validation set to share.
  Bins bins();

  /// The memory that the bins take, in bytes. It is off-heap, but for sparse features' entries.
  long byteSize();

  /// A copy whose rows hold the features in order of falling importance, so that those which trees
  /// read most share a cache line. Features keep their numbers, and models come out the same.
  BinnedDataset orderedBy(double[] importance);

  /// The margins of a forest's default rounds, row-major, straight from the bins. They include the
  /// rows' offsets.
  ///
  /// @throws DataException unless the forest was trained with the same bins
  float[] margins(Forest forest);

  /// As [#margins], after the forest's link function.
  float[] predict(Forest forest);

  @Override
  void close();

  /// Fills a [BinnedDataset]. It is not thread-safe.
  sealed interface Builder permits BinnedRowsBuilder {
    /// How many threads bin a batch. The default is 1.
    Builder threads(int threads);

    /// Where batches are binned. The default is the CPU, and the bins are the same anywhere.
    Builder device(Device device);

    /// Scores each batch with a forest before its raw values are dropped, so that more rounds can
    /// be trained on top of it. Call this before the first batch.
    Builder onTopOf(Forest forest);

    /// Bins more rows. All batches must agree in whether they have weights, offsets, eras and
    /// groups. One that is refused changes nothing.
    Builder add(Dataset batch);

    /// The rows so far. The builder cannot be used again.
    BinnedDataset build();
  }
}
