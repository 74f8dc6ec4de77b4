package dev.cordwood.trainer.distributed;

import dev.cordwood.trainer.data.FeatureBins;
import java.io.Serializable;

/// One partition's rows to train on, and those to validate on. Either may be empty.
record BinnedPartition(PartitionRows training, PartitionRows validation) implements Serializable {
  /// An odd factor, so that a row counts differently once it is held out.
  private static final long VALIDATION_SALT = 0x9E37_79B9_7F4A_7C15L;

  static BinnedPartition read(
      int partition,
      DistributedTraining.Batches rows,
      DistributedTraining.Extent extent,
      FeatureBins cuts,
      int outputs) {
    long firstRow = extent.firstRows()[partition];
    int width = extent.targetWidth();
    PartitionRows training =
        new PartitionRows(
            cuts.layout(), firstRow, extent.firstRows()[partition + 1] - firstRow, width, outputs);
    PartitionRows validation =
        new PartitionRows(cuts.layout(), 0, extent.validationRows()[partition], width, outputs);
    rows.forEach(batch -> training.add(batch, cuts), batch -> validation.add(batch, cuts));
    training.requireFull();
    validation.requireFull();
    return new BinnedPartition(training, validation);
  }

  boolean isEmpty() {
    return training.isEmpty() && validation.isEmpty();
  }

  /// Summed over the partitions, it changes when a row does. `sampled` makes the training rows'
  /// places count too, as a place decides whether its row is drawn.
  long fingerprint(boolean sampled) {
    return training.fingerprint(sampled) + validation.fingerprint(false) * VALIDATION_SALT;
  }
}
