package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.Histograms;

/// Sums one narrow or wide feature of a node, from its column. That takes three stores a row where
/// a [HistogramKernel] takes one, but leaves nothing to unpack or merge.
public final class FeatureSummer {
  /// With fewer rows, most bins are empty.
  private static final int FEW_ROWS = 128;

  private final BinLayout layout;
  private final BinColumns columns;
  private final TreeRows rows;
  private final int[] occupied = new int[FEW_ROWS];
  private final int[] placeOfBin = new int[FeatureCuts.MAX_BINS];
  private final long[] seen = new long[FeatureCuts.MAX_BINS / Long.SIZE];
  private long[] room = new long[0];

  FeatureSummer(BinLayout layout, BinColumns columns, TreeRows rows) {
    this.layout = layout;
    this.columns = columns;
    this.rows = rows;
  }

  /// The sums are good until the next call, so it serves one thread. Those of a feature that
  /// `isNumeric` may leave empty bins out.
  public FeatureSums sum(int node, int feature, boolean isNumeric) {
    int binCount = layout.binCount(feature);
    if (room.length < binCount * rows.eraCount * Histograms.SUMS) {
      room = new long[binCount * rows.eraCount * Histograms.SUMS];
    }
    boolean compact = isNumeric && rows.count(node) < Math.min(FEW_ROWS, binCount / 2);
    int places = compact ? findOccupied(node, feature) : binCount;
    FeatureSums sums =
        new FeatureSums(room, 0, places * Histograms.SUMS, places, compact ? occupied : null);
    sumInto(node, feature, sums);
    return sums;
  }

  /// Overwrites the sums. Any number of threads may call it for sums of all bins.
  void sumInto(int node, int feature, FeatureSums into) {
    into.clear(rows.eraCount);
    for (RowsByNode shard : rows.shards) {
      if (layout.isWide(feature)) {
        addWide(columns.wideBins(feature), shard.order(), shard.start(node), shard.end(node), into);
      } else {
        addNarrow(feature, shard.order(), shard.start(node), shard.end(node), into);
      }
    }
  }

  private void addWide(char[] bins, int[] order, int from, int to, FeatureSums into) {
    for (int i = from; i != to; i++) {
      add(order[i], bins[order[i]], into);
    }
  }

  private void addNarrow(int feature, int[] order, int from, int to, FeatureSums into) {
    byte[] bytes = columns.narrowBytes(feature);
    int shift = layout.shiftOf(feature);
    int mask = layout.maskOf(feature);
    for (int i = from; i != to; i++) {
      int bin = (bytes[order[i]] >> shift) & mask;
      add(order[i], into.occupied() == null ? bin : placeOfBin[bin], into);
    }
  }

  private void add(int row, int place, FeatureSums into) {
    int at = into.start(rows.era(row)) + place * Histograms.SUMS;
    Histograms.add(into.histogram(), at, rows.gradient(row), rows.hessian(row), 1);
  }

  /// Lists the missing bin and those of the node's rows, and returns their number.
  private int findOccupied(int node, int feature) {
    byte[] bytes = columns.narrowBytes(feature);
    seen[0] = 1L << FeatureCuts.MISSING_BIN;
    for (RowsByNode shard : rows.shards) {
      int[] order = shard.order();
      for (int i = shard.start(node), end = shard.end(node); i != end; i++) {
        int bin = layout.binIn(bytes[order[i]] & 0xFF, feature);
        seen[bin >>> 6] |= 1L << bin;
      }
    }
    int count = 0;
    for (int word = 0; word < seen.length; word++) {
      for (; seen[word] != 0; seen[word] &= seen[word] - 1) {
        int bin = word * Long.SIZE + Long.numberOfTrailingZeros(seen[word]);
        placeOfBin[bin] = count;
        occupied[count++] = bin;
      }
    }
    return count;
  }
}
