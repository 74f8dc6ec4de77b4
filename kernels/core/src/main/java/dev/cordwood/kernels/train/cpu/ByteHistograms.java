package dev.cordwood.kernels.train.cpu;

import static dev.cordwood.kernels.train.cpu.GatheredRows.COUNT_BITS;
import static dev.cordwood.kernels.train.cpu.HistogramKernel.BYTE_SUMS;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// One thread's histograms of whole bytes. A byte that holds two features is counted once, and its
/// histogram is folded into both.
final class ByteHistograms {
  /// The most rows whose count fits under their sums.
  static final int MAX_ROWS = (1 << COUNT_BITS) - 1;

  private final BinLayout layout;
  private final HistogramKernel kernel;
  private final GatheredRows block;
  private final List<long[]> sumsByStrip = new ArrayList<>();
  private List<Strip> strips = List.of();
  private float[] pairs = new float[0];

  ByteHistograms(BinMatrix bins) {
    this.layout = bins.layout();
    this.kernel = HistogramKernel.suiting(bins);
    this.block = new GatheredRows(bins);
  }

  void beginTree(float[] pairs, FixedPoint scale) {
    this.pairs = pairs;
    block.scaleBy(scale);
  }

  /// Starts empty sums of some strips.
  void clear(List<Strip> next) {
    strips = next;
    for (int i = 0; i < strips.size(); i++) {
      if (i == sumsByStrip.size()) {
        sumsByStrip.add(new long[Strip.BYTES * BYTE_SUMS]);
      }
      Arrays.fill(sumsByStrip.get(i), 0, strips.get(i).length() * BYTE_SUMS, 0);
    }
  }

  /// Adds the rows from `order[from]` up to `order[to]`, which ascend or descend.
  void add(int[] order, int from, int to) {
    for (int first = from; first < to; first += GatheredRows.MAX_ROWS) {
      block.load(pairs, order, first, Math.min(GatheredRows.MAX_ROWS, to - first), kernel);
      for (int i = 0; i < strips.size(); i++) {
        kernel.add(block, strips.get(i), sumsByStrip.get(i));
      }
    }
  }

  /// Puts the sums of a feature of one of the strips at `into[to]`, or adds them to what is there.
  /// Threads may do so for different features.
  void fold(int strip, int feature, long[] into, int to, boolean overwrite) {
    long[] sums = sumsByStrip.get(strip);
    int from = (layout.byteOf(feature) - strips.get(strip).start()) * BYTE_SUMS;
    int binCount = layout.binCount(feature);
    if (binCount <= BinLayout.NIBBLE_BINS) {
      foldNibble(sums, from, layout.shiftOf(feature), binCount, into, to, overwrite ? 0 : -1);
    } else {
      unpack(sums, from, binCount, into, to, overwrite ? 0 : -1);
    }
  }

  /// `kept` masks what was in `into`.
  private static void unpack(long[] sums, int from, int binCount, long[] into, int to, long kept) {
    for (int bin = 0; bin < binCount; bin++) {
      put(sums[from + 2 * bin], sums[from + 2 * bin + 1], into, to + bin * Histograms.SUMS, kept);
    }
  }

  private static void foldNibble(
      long[] sums, int from, int shift, int binCount, long[] into, int to, long kept) {
    int otherStep = 2 << (4 - shift);
    for (int bin = 0; bin < binCount; bin++) {
      long gradient = 0;
      long hessian = 0;
      for (int other = 0; other < BinLayout.NIBBLE_BINS; other++) {
        int at = from + 2 * (bin << shift) + other * otherStep;
        gradient += sums[at];
        hessian += sums[at + 1];
      }
      put(gradient, hessian, into, to + bin * Histograms.SUMS, kept);
    }
  }

  private static void put(long gradient, long hessian, long[] into, int at, long kept) {
    into[at + Histograms.GRADIENT] =
        (into[at + Histograms.GRADIENT] & kept) + (gradient >> COUNT_BITS);
    into[at + Histograms.HESSIAN] =
        (into[at + Histograms.HESSIAN] & kept) + (hessian >>> COUNT_BITS);
    into[at + Histograms.COUNT] = (into[at + Histograms.COUNT] & kept) + (hessian & MAX_ROWS);
  }
}
