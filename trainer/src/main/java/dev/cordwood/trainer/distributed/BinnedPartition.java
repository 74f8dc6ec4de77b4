package dev.cordwood.trainer.distributed;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.data.RawRows;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/// One partition's binned rows. They are on the heap, so that a cluster can count, spill and send
/// them.
final class BinnedPartition implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long MAX_ARRAY = Integer.MAX_VALUE - 8;

  private final BinLayout layout;
  private final long firstRow;
  private final long[] bins;
  private final float[] targets;
  private final float[] weights;
  private int filled;

  BinnedPartition(
      FeatureBins cuts,
      long firstRow,
      long rowCount,
      boolean weighted,
      int outputs,
      DistributedTraining.Batches rows) {
    this.layout = cuts.layout();
    long words = Math.ceilDiv(rowCount * layout.rowBytes(), Long.BYTES);
    if (Math.max(words, rowCount * Math.max(2, outputs)) > MAX_ARRAY) {
      throw new DataException(
          "a partition of " + rowCount + " rows is too large; repartition the data");
    }

    this.firstRow = firstRow;
    this.bins = new long[(int) words];
    this.targets = new float[(int) rowCount];
    this.weights = new float[weighted ? targets.length : 0];
    rows.forEach(batch -> add((RawRows) batch, cuts));
    if (filled < rowCount) {
      throw changed();
    }
  }

  static DataException changed() {
    return new DataException(
        "the rows changed when Spark computed them again; checkpoint the data frame, or write it"
            + " out, before training");
  }

  private void add(RawRows batch, FeatureBins cuts) {
    int count = batch.rowCount();
    if (count > targets.length - filled) {
      throw changed();
    }
    try (ThreadTeam alone = new ThreadTeam(1)) {
      MemorySegment rest = MemorySegment.ofArray(bins).asSlice((long) filled * layout.rowBytes());
      new CpuTraining(alone).bin(batch.values(), count, cuts.features(), layout, rest);
    }
    System.arraycopy(batch.labels().targets(), 0, targets, filled, count);
    if (weights.length > 0) {
      System.arraycopy(batch.labels().weights(), 0, weights, filled, count);
    }
    filled += count;
  }

  TrainingRows rows() {
    MemorySegment bytes = MemorySegment.ofArray(bins).asSlice(0, (long) filled * layout.rowBytes());
    return new TrainingRows(
        new BinMatrix(layout, filled, bytes), targets, weights, new int[0], 1, firstRow);
  }

  /// A sum of hashes of the rows, and of their places if `ordered`.
  long fingerprint(boolean ordered) {
    MemorySegment bytes = MemorySegment.ofArray(bins);
    long rowWords = layout.rowBytes() / Integer.BYTES;
    long sum = 0;
    for (int row = 0; row < filled; row++) {
      long hash = Draws.bits(ordered ? firstRow + row : 0, Float.floatToRawIntBits(targets[row]));
      hash = Draws.bits(hash, weights.length == 0 ? 0 : Float.floatToRawIntBits(weights[row]));
      for (long word = row * rowWords; word < (row + 1) * rowWords; word++) {
        hash = Draws.bits(hash, bytes.getAtIndex(ValueLayout.JAVA_INT, word));
      }
      sum += hash;
    }
    return sum;
  }
}
