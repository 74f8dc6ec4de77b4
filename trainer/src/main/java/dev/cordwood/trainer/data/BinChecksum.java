package dev.cordwood.trainer.data;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinLists;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.Draws;
import java.util.Arrays;
import java.util.zip.CRC32C;

/// The checksums of binned rows that checkpoints hold. The first is over a byte for each cell, as
/// in version 0.1.0, whose checkpoints must still resume.
final class BinChecksum {
  /// More cells than this are more than that version could hold, so only their entries are read.
  private static final long MAX_CELLS = 1L << 35;

  private BinChecksum() {}

  /// Categories are numbered as that version did, which took all but the most frequent as missing.
  static long of(BinMatrix rows, FeatureBins bins) {
    BinLayout layout = rows.layout();
    int[] unlisted = layout.unlistedFeatures();
    byte[][] earlierBins = bins.firstReleaseBins(unlisted);
    byte[] cells = new byte[layout.featureCount()];
    for (int feature = 0; feature < cells.length; feature++) {
      cells[feature] = (byte) layout.absentBin(feature);
    }
    boolean byEntries =
        layout.hasListedFeatures() && (long) rows.rowCount() * cells.length > MAX_CELLS;
    CRC32C crc = new CRC32C();
    for (int row = 0; row < rows.rowCount(); row++) {
      for (int i = 0; i < unlisted.length; i++) {
        cells[unlisted[i]] = earlierBins[i][rows.bin(row, unlisted[i])];
      }
      if (byEntries) {
        Arrays.stream(unlisted).forEach(feature -> crc.update(cells[feature]));
      } else {
        addCells(rows, row, cells, crc);
      }
    }
    return byEntries
        ? digest(digest(crc.getValue(), rows.lists().rowStarts()), rows.lists().entries())
        : crc.getValue();
  }

  /// Adds the categories that [#of] takes as missing. Without any, the sum stays as it is.
  static long withRarerLabels(long start, BinMatrix rows, FeatureBins bins) {
    long sum = start;
    for (int feature = 0; feature < bins.features().size(); feature++) {
      if (bins.binCount(feature) > bins.midpoints().get(feature).binCount()) {
        for (int row = 0; row < rows.rowCount(); row++) {
          sum = Draws.bits(sum, rows.bin(row, feature));
        }
      }
    }
    return sum;
  }

  /// `cells` has the absent bins of the listed features, before and after.
  private static void addCells(BinMatrix rows, int row, byte[] cells, CRC32C crc) {
    int[] entries = rows.lists().entries();
    int start = entries.length == 0 ? 0 : rows.lists().rowStarts()[row];
    int end = entries.length == 0 ? 0 : rows.lists().rowStarts()[row + 1];
    for (int at = start; at < end; at++) {
      cells[BinLists.featureOf(entries[at])] = (byte) BinLists.binOf(entries[at]);
    }
    crc.update(cells);
    for (int at = start; at < end; at++) {
      int feature = BinLists.featureOf(entries[at]);
      cells[feature] = (byte) rows.layout().absentBin(feature);
    }
  }

  private static long digest(long start, int[] values) {
    return Arrays.stream(values).asLongStream().reduce(start, Draws::bits);
  }
}
