package dev.cordwood.trainer.distributed;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.RawRows;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/// Binned rows of one partition. They are on the heap, so that a cluster can count, spill and send
/// them.
final class PartitionRows implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long MAX_ARRAY = Integer.MAX_VALUE - 8;

  private final BinLayout layout;
  private final long firstRow;
  private final int count;
  private final int width;
  private final long[] bins;
  private final float[] targets;
  private float[] weights = new float[0];
  private int[] groups = new int[0];
  private int filled;

  /// Makes room for `count` rows, each with `width` targets and `outputs` margins.
  PartitionRows(BinLayout layout, long firstRow, long count, int width, int outputs) {
    long words = Math.ceilDiv(count * layout.rowBytes(), Long.BYTES);
    if (Math.max(words, count * Math.max(2, outputs)) > MAX_ARRAY) {
      throw new DataException(
          "a partition of " + count + " rows is too large; repartition the data");
    }
    this.layout = layout;
    this.firstRow = firstRow;
    this.count = (int) count;
    this.width = width;
    this.bins = new long[(int) words];
    this.targets = new float[this.count * width];
  }

  static DataException changed() {
    return new DataException(
        "the rows changed when Spark computed them again; checkpoint the data frame, or write it"
            + " out, before training");
  }

  void add(Dataset batch, FeatureBins cuts) {
    int added = batch.rowCount();
    Labels labels = Labels.of(batch);
    if (added > count - filled || labels.width() != width) {
      throw changed();
    }
    try (ThreadTeam alone = new ThreadTeam(1)) {
      MemorySegment rest = MemorySegment.ofArray(bins).asSlice((long) filled * layout.rowBytes());
      new CpuTraining(alone).bin(((RawRows) batch).values(), added, cuts.features(), layout, rest);
    }
    if (filled == 0) {
      weights = new float[labels.weights().length == 0 ? 0 : count];
      groups = new int[labels.groups().length == 0 ? 0 : count];
    }
    System.arraycopy(labels.targets(), 0, targets, filled * width, added * width);
    if (weights.length > 0) {
      System.arraycopy(labels.weights(), 0, weights, filled, added);
    }
    if (groups.length > 0) {
      System.arraycopy(labels.groups(), 0, groups, filled, added);
    }
    filled += added;
  }

  void requireFull() {
    if (filled < count) {
      throw changed();
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  BinMatrix matrix() {
    return new BinMatrix(
        layout, count, MemorySegment.ofArray(bins).asSlice(0, (long) count * layout.rowBytes()));
  }

  Labels labels() {
    return new Labels(count, targets, weights, new int[0], groups);
  }

  TrainingRows forTraining() {
    return new TrainingRows(matrix(), targets, weights, new int[0], 1, firstRow);
  }

  /// A sum of hashes of the rows, and of their places if `ordered` or if they form queries, where
  /// the order breaks ties.
  long fingerprint(boolean ordered) {
    MemorySegment bytes = MemorySegment.ofArray(bins);
    long rowWords = layout.rowBytes() / Integer.BYTES;
    long sum = 0;
    for (int row = 0; row < count; row++) {
      long hash =
          Draws.bits(
              ordered || groups.length > 0 ? firstRow + row : 0,
              groups.length == 0 ? 0 : groups[row]);
      for (int at = row * width; at < (row + 1) * width; at++) {
        hash = Draws.bits(hash, Float.floatToRawIntBits(targets[at]));
      }
      hash = Draws.bits(hash, weights.length == 0 ? 0 : Float.floatToRawIntBits(weights[row]));
      for (long word = row * rowWords; word < (row + 1) * rowWords; word++) {
        hash = Draws.bits(hash, bytes.getAtIndex(ValueLayout.JAVA_INT, word));
      }
      sum += hash;
    }
    return sum;
  }
}
