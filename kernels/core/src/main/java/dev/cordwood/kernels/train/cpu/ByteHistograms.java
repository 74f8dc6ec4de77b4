package dev.cordwood.kernels.train.cpu;

import static dev.cordwood.kernels.train.cpu.HistogramKernel.BLOCK_ROWS;
import static dev.cordwood.kernels.train.cpu.HistogramKernel.BYTE_SUMS;
import static dev.cordwood.kernels.train.cpu.HistogramKernel.COUNT_BITS;
import static dev.cordwood.kernels.train.cpu.HistogramKernel.STRIP_BYTES;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingRows;
import java.util.Arrays;

/// One thread's histograms of whole bytes, for one run of rows at a time. A byte that holds two
/// features is counted once, and its histogram is folded into both.
final class ByteHistograms {
  /// The most rows whose count fits under their sums.
  private static final int MAX_ROWS = (1 << COUNT_BITS) - 1;

  private final HistogramKernel kernel;
  private final BinLayout layout;
  private final int[] eras;
  private final int[] order;
  private final long[][] sumsByStrip;

  /// For each strip, a bit for each word that holds a feature in use.
  private final int[] wordsByStrip;

  private float[] pairs = new float[0];
  private int next;
  private int end;
  private int runRows;
  private int runEra;

  /// `order` lists the thread's rows, and those of a node come era by era, each in ascending order.
  ByteHistograms(TrainingRows rows, int[] order, HistogramKernel kernel) {
    this.kernel = kernel;
    this.layout = rows.bins().layout();
    this.eras = rows.eras();
    this.order = order;
    this.wordsByStrip = new int[Math.ceilDiv(layout.narrowBytes(), STRIP_BYTES)];
    this.sumsByStrip = new long[wordsByStrip.length][];
    for (int strip = 0; strip < sumsByStrip.length; strip++) {
      int bytes = Math.min(STRIP_BYTES, layout.narrowBytes() - strip * STRIP_BYTES);
      sumsByStrip[strip] = new long[bytes * BYTE_SUMS];
    }
  }

  void beginTree(float[] pairs, FixedPoint scale, int[] features) {
    this.pairs = pairs;
    kernel.scaleBy(scale);
    Arrays.fill(wordsByStrip, 0);
    Arrays.stream(features)
        .map(layout::byteOf)
        .forEach(at -> wordsByStrip[at / STRIP_BYTES] |= 1 << (at % STRIP_BYTES / Integer.BYTES));
  }

  /// The next runs are the rows from `order[from]` up to `order[to]`.
  void beginNode(int from, int to) {
    next = from;
    end = to;
  }

  boolean hasRowsLeft() {
    return next < end;
  }

  /// Replaces the sums with those of the next run: as many rows of one era as they can hold, and
  /// perhaps none.
  void sumNextRun() {
    runRows = nextRunRows();
    if (runRows == 0) {
      return;
    }
    runEra = eras.length == 0 ? 0 : eras[order[next]];
    for (int strip = 0; strip < sumsByStrip.length; strip++) {
      if (wordsByStrip[strip] != 0) {
        Arrays.fill(sumsByStrip[strip], 0);
      }
    }
    for (int done = 0; done < runRows; done += BLOCK_ROWS) {
      int count = Math.min(BLOCK_ROWS, runRows - done);
      kernel.add(pairs, order, next + done, count, wordsByStrip, sumsByStrip);
    }
    next += runRows;
  }

  /// Adds the run's sums of one feature to a histogram. Threads may do so for different features.
  void fold(int feature, long[] into) {
    if (runRows == 0) {
      return;
    }
    long[] sums = sumsByStrip[layout.byteOf(feature) / STRIP_BYTES];
    int from = layout.byteOf(feature) % STRIP_BYTES * BYTE_SUMS;
    int to = Histograms.start(layout, runEra, feature);
    int binCount = layout.binCount(feature);
    if (binCount > BinLayout.NIBBLE_BINS) {
      for (int bin = 0; bin < binCount; bin++) {
        unpack(sums, from + 2 * bin, into, to + bin * Histograms.SUMS);
      }
      return;
    }
    for (int packed = 0; packed < FeatureCuts.MAX_BINS; packed++) {
      if (sums[from + 2 * packed + 1] != 0) {
        unpack(sums, from + 2 * packed, into, to + layout.binIn(packed, feature) * Histograms.SUMS);
      }
    }
  }

  private static void unpack(long[] sums, int from, long[] into, int to) {
    long hessianAndCount = sums[from + 1];
    into[to + Histograms.GRADIENT] += sums[from] >> COUNT_BITS;
    into[to + Histograms.HESSIAN] += hessianAndCount >>> COUNT_BITS;
    into[to + Histograms.COUNT] += hessianAndCount & MAX_ROWS;
  }

  private int nextRunRows() {
    int most = Math.min(end - next, MAX_ROWS);
    int count = eras.length == 0 ? most : 0;
    while (count < most && eras[order[next + count]] == eras[order[next]]) {
      count++;
    }
    return count;
  }
}
