package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinLists;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.Histograms;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/// A copy of binned rows by column. A split reads one feature of each row, and finds it here in a
/// fraction of the cache lines.
final class BinColumns {
  private static final byte[] NO_BYTES = new byte[0];

  private final BinLayout layout;
  private final int rowCount;
  private final byte[][] narrow;
  private final char[][] wide;

  /// A listed feature's entries lie from `listStarts[feature]` up to the next feature's.
  private final int[] listStarts;

  private final int[] listRows;
  private final byte[] listBins;

  BinColumns(BinMatrix bins, RowShards shards) {
    layout = bins.layout();
    rowCount = bins.rowCount();
    narrow = new byte[layout.narrowBytes()][rowCount];
    wide = new char[layout.wideFeatures().length][rowCount];
    shards.forEachBlock((shard, from, to) -> transpose(bins.bytes(), from, to));
    listStarts = new int[layout.hasListedFeatures() ? layout.featureCount() + 1 : 0];
    listRows = new int[bins.lists().entries().length];
    listBins = new byte[listRows.length];
    if (layout.hasListedFeatures()) {
      transpose(bins.lists());
    }
  }

  /// The test, ready to be applied to rows by any number of threads.
  RowTest prepare(BinTest test) {
    int feature = test.feature();
    if (layout.isListed(feature)) {
      return listedTest(test);
    }
    if (layout.isWide(feature)) {
      byte[] goesLeft = new byte[layout.binCount(feature)];
      test.leftBins().stream().forEach(bin -> goesLeft[bin] = 1);
      return new RowTest.OfChars(wideBins(feature), goesLeft);
    }
    byte[] goesLeft = new byte[FeatureCuts.MAX_BINS];
    for (int packed = 0; packed < goesLeft.length; packed++) {
      goesLeft[packed] = (byte) (test.leftBins().get(layout.binIn(packed, feature)) ? 1 : 0);
    }
    return new RowTest.OfBytes(narrow[layout.byteOf(feature)], goesLeft);
  }

  /// Overwrites `into` with a node's sums of a narrow or wide feature. It takes three stores a row
  /// where a [HistogramKernel] takes one, but has nothing to unpack or merge.
  void sum(int feature, TreeRows rows, int node, FeatureSums into) {
    long[] sums = into.histogram();
    for (int era = 0; era < rows.eraCount; era++) {
      Arrays.fill(sums, into.start(era), into.start(era) + into.binCount() * Histograms.SUMS, 0);
    }
    char[] chars = layout.isWide(feature) ? wideBins(feature) : null;
    byte[] bytes = chars == null ? narrow[layout.byteOf(feature)] : NO_BYTES;
    int shift = layout.shiftOf(feature);
    int mask = layout.maskOf(feature);
    for (RowsByNode shard : rows.shards) {
      int[] order = shard.order();
      for (int i = shard.start(node), end = shard.end(node); i != end; i++) {
        int row = order[i];
        int bin = chars == null ? (bytes[row] >> shift) & mask : chars[row];
        Histograms.add(
            sums,
            into.start(rows.era(row)) + bin * Histograms.SUMS,
            rows.gradient(row),
            rows.hessian(row),
            1);
      }
    }
  }

  private char[] wideBins(int feature) {
    return wide[(layout.byteOf(feature) - layout.narrowBytes()) / Character.BYTES];
  }

  private RowTest listedTest(BinTest test) {
    int feature = test.feature();
    boolean absentGoesLeft = test.leftBins().get(layout.absentBin(feature));
    long[] goesLeft = new long[Math.ceilDiv(rowCount, Long.SIZE)];
    Arrays.fill(goesLeft, absentGoesLeft ? -1 : 0);
    for (int at = listStarts[feature]; at < listStarts[feature + 1]; at++) {
      if (test.leftBins().get(listBins[at] & 0xFF) != absentGoesLeft) {
        goesLeft[listRows[at] / Long.SIZE] ^= 1L << listRows[at];
      }
    }
    return new RowTest.OfBits(goesLeft);
  }

  private void transpose(MemorySegment bytes, int from, int to) {
    int width = layout.rowBytes();
    byte[] rows =
        bytes
            .asSlice((long) from * width, (long) (to - from) * width)
            .toArray(ValueLayout.JAVA_BYTE);
    for (int column = 0; column < narrow.length; column++) {
      copyColumn(rows, column, width, narrow[column], from, to);
    }
    for (int column = 0; column < wide.length; column++) {
      for (int row = from; row < to; row++) {
        int at = (row - from) * width + narrow.length + column * Character.BYTES;
        wide[column][row] = (char) ((rows[at] & 0xFF) | (rows[at + 1] << Byte.SIZE));
      }
    }
  }

  private static void copyColumn(
      byte[] rows, int column, int width, byte[] into, int from, int to) {
    for (int row = from, at = column; row < to; row++, at += width) {
      into[row] = rows[at];
    }
  }

  private void transpose(BinLists lists) {
    int[] next = lists.countByFeature(layout.featureCount());
    for (int feature = 0; feature < next.length; feature++) {
      listStarts[feature + 1] = listStarts[feature] + next[feature];
      next[feature] = listStarts[feature];
    }
    for (int row = 0; row < rowCount; row++) {
      for (int at = lists.rowStarts()[row]; at < lists.rowStarts()[row + 1]; at++) {
        int place = next[BinLists.featureOf(lists.entries()[at])]++;
        listRows[place] = row;
        listBins[place] = (byte) BinLists.binOf(lists.entries()[at]);
      }
    }
  }
}
