package dev.cordwood.table.parquet.pages;

import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.PhysicalType;
import java.util.Arrays;

/// A growing sequence of a leaf's values, as they are stored. The [PhysicalType] says which of the
/// arrays holds them.
public final class LeafValues {
  private static final long MAX_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 4, 1 << 30);

  int[] ints = {};
  long[] longs = {};
  byte[] bytes = {};

  /// Value `i` is the bytes from `offsets[i]` to `offsets[i + 1]`.
  int[] offsets = {0};

  int count;

  public int count() {
    return count;
  }

  public void add(LeafValues from, PhysicalType type, int index) {
    if (type.isInt()) {
      addInt(from.ints[index]);
    } else if (type.isLong()) {
      addLong(from.longs[index]);
    } else {
      addBytes(from.bytes, from.offsets[index], from.lengthAt(index));
    }
  }

  public void addLong(long value) {
    reserveLongs(1);
    longs[count++] = value;
  }

  void addInt(int value) {
    reserveInts(1);
    ints[count++] = value;
  }

  public void addBytes(byte[] from, int start, int length) {
    int at = addBytes(length);
    System.arraycopy(from, start, bytes, at, length);
  }

  /// Adds a value for the caller to fill, and returns its place in [#bytes].
  int addBytes(int length) {
    if (count + 1 == offsets.length) {
      offsets = Arrays.copyOf(offsets, grown(offsets.length, 1, Integer.BYTES));
    }
    int at = offsets[count];
    if (length > bytes.length - at) {
      bytes = Arrays.copyOf(bytes, grown(at, length, 1));
    }
    offsets[++count] = at + length;
    return at;
  }

  byte[] bytesAt(int index) {
    return Arrays.copyOfRange(bytes, offsets[index], offsets[index + 1]);
  }

  int lengthAt(int index) {
    return offsets[index + 1] - offsets[index];
  }

  void reserveInts(int more) {
    if (more > ints.length - count) {
      ints = Arrays.copyOf(ints, grown(count, more, Integer.BYTES));
    }
  }

  void reserveLongs(int more) {
    if (more > longs.length - count) {
      longs = Arrays.copyOf(longs, grown(count, more, Long.BYTES));
    }
  }

  /// Adds the entries of a dictionary that `ids` name.
  void addFrom(LeafValues dictionary, PhysicalType type, int[] ids, int idCount) {
    if (type.isInt()) {
      reserveInts(idCount);
      gather(dictionary.ints, ids, idCount, ints, count);
      count += idCount;
    } else if (type.isLong()) {
      reserveLongs(idCount);
      gather(dictionary.longs, ids, idCount, longs, count);
      count += idCount;
    } else {
      for (int i = 0; i < idCount; i++) {
        add(dictionary, type, ids[i]);
      }
    }
  }

  /// The new length of an array that holds `used` elements and must take `more`.
  static int grown(int used, int more, int elementBytes) {
    long needed = (long) used + more;
    if (needed * elementBytes > MAX_BYTES) {
      throw ParquetFault.tooLarge("a dictionary, or a batch of its cells,");
    }
    return (int) Math.max(needed, Math.min(2L * used, MAX_BYTES / elementBytes));
  }

  private static void gather(int[] from, int[] ids, int count, int[] into, int at) {
    for (int i = 0; i < count; i++) {
      into[at + i] = from[ids[i]];
    }
  }

  private static void gather(long[] from, int[] ids, int count, long[] into, int at) {
    for (int i = 0; i < count; i++) {
      into[at + i] = from[ids[i]];
    }
  }
}
