package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinLists;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.FeatureCuts;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.BitSet;

/// A copy of binned rows by column. A split reads one feature of each row, and finds it here in a
/// fraction of the cache lines.
final class BinColumns {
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
    byte[] goesLeft = new byte[Math.max(FeatureCuts.MAX_BINS, layout.binCount(feature))];
    BitSet left = test.leftBins();
    for (int bin = left.nextSetBit(0); bin >= 0; bin = left.nextSetBit(left.nextClearBit(bin))) {
      Arrays.fill(goesLeft, bin, left.nextClearBit(bin), (byte) 1);
    }
    if (layout.isWide(feature)) {
      return new RowTest.OfChars(wideBins(feature), goesLeft);
    }
    if (layout.binCount(feature) <= BinLayout.NIBBLE_BINS) {
      int shift = layout.shiftOf(feature);
      // From the top, since a byte's bin is never above it.
      for (int packed = FeatureCuts.MAX_BINS - 1; packed >= 0; packed--) {
        goesLeft[packed] = goesLeft[(packed >> shift) & (BinLayout.NIBBLE_BINS - 1)];
      }
    }
    return new RowTest.OfBytes(narrowBytes(feature), goesLeft);
  }

  /// Each row's byte that holds a narrow feature.
  byte[] narrowBytes(int feature) {
    return narrow[layout.byteOf(feature)];
  }

  char[] wideBins(int feature) {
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
