package dev.cordwood.kernels.train;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/// Binned rows, one after another, and the lists of their sparse features. It does not own the
/// memory.
public record BinMatrix(BinLayout layout, int rowCount, MemorySegment bytes, BinLists lists) {
  /// For a layout without listed features.
  public BinMatrix(BinLayout layout, int rowCount, MemorySegment bytes) {
    this(layout, rowCount, bytes, BinLists.NONE);
  }

  public int bin(int row, int feature) {
    if (layout.isListed(feature)) {
      return lists.bin(row, feature, layout.absentBin(feature));
    }
    long at = (long) row * layout.rowBytes() + layout.byteOf(feature);
    int low = bytes.get(ValueLayout.JAVA_BYTE, at) & 0xFF;
    return layout.isWide(feature)
        ? low | ((bytes.get(ValueLayout.JAVA_BYTE, at + 1) & 0xFF) << Byte.SIZE)
        : layout.binIn(low, feature);
  }

  /// Writes the rows as another layout of the same bins places them. Only features that are listed
  /// here may be listed there.
  public void copyTo(BinLayout other, MemorySegment into) {
    byte[] packed = new byte[other.rowBytes()];
    for (int row = 0; row < rowCount; row++) {
      Arrays.fill(packed, (byte) 0);
      for (int feature : other.unlistedFeatures()) {
        other.put(feature, bin(row, feature), packed, 0);
      }
      MemorySegment.copy(
          packed, 0, into, ValueLayout.JAVA_BYTE, (long) row * packed.length, packed.length);
    }
  }
}
