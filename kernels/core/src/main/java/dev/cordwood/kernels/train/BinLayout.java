package dev.cordwood.kernels.train;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/// Where each feature's bin lies in a row, and where its sums lie in a histogram.
///
/// | A feature is | If | In a row it takes |
/// |---|---|---|
/// | narrow | it has at most 256 bins | a byte, or half of one up to [#NIBBLE_BINS] bins |
/// | wide | it has more, as categories may | two bytes, little-endian, after all narrow features |
/// | listed | it is sparse | nothing: see [BinLists]. Nor is it in a histogram. |
///
/// The narrow features, and the row, are each padded with zeros to whole 32-bit words.
public final class BinLayout implements Serializable {
  public static final int NIBBLE_BINS = 16;

  private static final long serialVersionUID = 2;
  private static final int LISTED = -1;

  private final int[] binCounts;
  private final int[] firstBins;
  private final int[] bytes;
  private final byte[] shifts;
  private final char[] absentBins;
  private final int[] unlisted;
  private final int[] narrow;
  private final int[] wide;
  private final int narrowBytes;
  private final int rowBytes;

  /// `order` lists all features, in the order in which they take their places in a row.
  public BinLayout(List<FeatureCuts> cuts, int[] order) {
    this(cuts, order, new BitSet(), Double.NaN);
  }

  /// The `listed` features are numeric, and a row without an entry has the bin of `absent`.
  public BinLayout(List<FeatureCuts> cuts, int[] order, BitSet listed, double absent) {
    int count = cuts.size();
    binCounts = new int[count];
    firstBins = new int[count + 1];
    bytes = new int[count];
    shifts = new byte[count];
    absentBins = new char[count];
    for (int feature = 0; feature < count; feature++) {
      binCounts[feature] = cuts.get(feature).binCount();
      boolean isListed = listed.get(feature);
      firstBins[feature + 1] = Math.addExact(firstBins[feature], isListed ? 0 : binCounts[feature]);
      bytes[feature] = isListed ? LISTED : 0;
      absentBins[feature] = (char) cuts.get(feature).bin(absent);
    }
    unlisted = IntStream.range(0, count).filter(each -> !isListed(each)).toArray();
    narrow = Arrays.stream(unlisted).filter(each -> !isWide(each)).toArray();
    wide = Arrays.stream(unlisted).filter(this::isWide).toArray();
    narrowBytes = wholeWords(placeNarrow(order));
    for (int i = 0; i < wide.length; i++) {
      bytes[wide[i]] = narrowBytes + i * Character.BYTES;
    }
    rowBytes = narrowBytes + wholeWords(wide.length * Character.BYTES);
  }

  public int featureCount() {
    return bytes.length;
  }

  public int rowBytes() {
    return rowBytes;
  }

  /// The bytes at the start of a row that hold the narrow features.
  public int narrowBytes() {
    return narrowBytes;
  }

  /// Ascending, and not to be changed.
  public int[] narrowFeatures() {
    return narrow;
  }

  /// Ascending, and not to be changed.
  public int[] wideFeatures() {
    return wide;
  }

  /// The narrow and the wide ones, ascending, and not to be changed.
  public int[] unlistedFeatures() {
    return unlisted;
  }

  public boolean hasListedFeatures() {
    return unlisted.length < featureCount();
  }

  public boolean isListed(int feature) {
    return bytes[feature] == LISTED;
  }

  public boolean isWide(int feature) {
    return binCounts[feature] > FeatureCuts.MAX_BINS;
  }

  /// The feature's bin in a sparse row that has no entry for it.
  public int absentBin(int feature) {
    return absentBins[feature];
  }

  /// A narrow feature's bin is `row[byteOf] >>> shiftOf & maskOf`.
  public int byteOf(int feature) {
    return bytes[feature];
  }

  public int shiftOf(int feature) {
    return shifts[feature];
  }

  public int maskOf(int feature) {
    return binCount(feature) <= NIBBLE_BINS ? NIBBLE_BINS - 1 : 0xFF;
  }

  /// A narrow feature's bin, given the byte that holds it.
  public int binIn(int packed, int feature) {
    return (packed >>> shifts[feature]) & maskOf(feature);
  }

  /// Writes a narrow or wide feature's bin into the row that starts at `rows[start]`, where its
  /// bits are still 0.
  public void put(int feature, int bin, byte[] rows, int start) {
    int at = start + bytes[feature];
    rows[at] = (byte) (rows[at] | (bin << shifts[feature]));
    if (isWide(feature)) {
      rows[at + 1] = (byte) (bin >>> Byte.SIZE);
    }
  }

  /// As [#put], for the first `count` rows.
  public void putAll(int feature, int[] bins, int count, byte[] rows) {
    for (int row = 0; row < count; row++) {
      put(feature, bins[row], rows, row * rowBytes);
    }
  }

  public int binCount(int feature) {
    return binCounts[feature];
  }

  /// The number of bins that earlier features have in a histogram. It does not depend on the order
  /// in a row.
  public int firstBin(int feature) {
    return firstBins[feature];
  }

  public int totalBins() {
    return firstBins[bytes.length];
  }

  /// Returns the number of bytes that they take.
  private int placeNarrow(int[] order) {
    int used = 0;
    int halfFull = -1;
    for (int feature : order) {
      if (isListed(feature) || isWide(feature)) {
        continue;
      }
      boolean nibble = binCount(feature) <= NIBBLE_BINS;
      if (nibble && halfFull >= 0) {
        bytes[feature] = halfFull;
        shifts[feature] = 4;
        halfFull = -1;
      } else {
        halfFull = nibble ? used : halfFull;
        bytes[feature] = used++;
      }
    }
    return used;
  }

  private static int wholeWords(int bytes) {
    return Math.ceilDiv(bytes, Integer.BYTES) * Integer.BYTES;
  }
}
