package dev.cordwood.table.parquet.pages;

import dev.cordwood.table.parquet.format.ParquetFault;

/// Decodes Parquet's hybrid of run-length encoding and bit packing, which holds levels, dictionary
/// ids and truth values. A few bytes may stand for millions of numbers, so it streams.
final class RunDecoder {
  private final PageBytes in;
  private final int width;
  private final int max;
  private int leftInRun;
  private boolean isPacked;
  private int repeated;
  private long nextBit;

  /// A number above `max` is damage.
  RunDecoder(PageBytes in, int width, int max) {
    if (width > Integer.SIZE) {
      throw ParquetFault.damaged("a page has numbers of " + width + " bits");
    }
    this.in = in;
    this.width = width;
    this.max = max;
  }

  /// The bits that numbers up to `max` take.
  static int widthOf(int max) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(max);
  }

  /// Returns how many of the numbers are `max`: for definition levels, the entries with a value.
  int read(int[] into, int at, int count) {
    int atMax = 0;
    for (int done = 0; done < count; ) {
      if (leftInRun == 0) {
        startRun();
      }
      int taken = Math.min(leftInRun, count - done);
      atMax += isPacked ? unpack(into, at + done, taken) : repeat(into, at + done, taken);
      leftInRun -= taken;
      done += taken;
    }
    return atMax;
  }

  /// Reads definition levels, and marks the rows whose level is below `max`.
  void findNulls(int count, NullRows into) {
    for (int done = 0; done < count; ) {
      if (leftInRun == 0) {
        startRun();
      }
      int taken = Math.min(leftInRun, count - done);
      if (isPacked) {
        findPackedNulls(taken, into);
      } else {
        for (int row = 0; repeated != max && row < taken; row++) {
          into.mark(row);
        }
      }
      into.addRows(taken);
      leftInRun -= taken;
      done += taken;
    }
  }

  private void findPackedNulls(int count, NullRows into) {
    if (width == 1) {
      for (int first = 0; first < count; first += PageBytes.WORD_BITS) {
        long wanted = (1L << Math.min(count - first, PageBytes.WORD_BITS)) - 1;
        long nulls = ~PageBytes.bitsAt(in.array, nextBit + first) & wanted;
        for (; nulls != 0; nulls &= nulls - 1) {
          into.mark(first + Long.numberOfTrailingZeros(nulls));
        }
      }
    } else {
      for (int row = 0; row < count; row++) {
        int level = (int) PageBytes.bitsAt(in.array, nextBit + (long) row * width) & mask();
        check(max - level);
        if (level != max) {
          into.mark(row);
        }
      }
    }
    nextBit += (long) count * width;
  }

  private int mask() {
    return (int) ((1L << width) - 1);
  }

  private void startRun() {
    long header = in.nextVarint();
    long length = Math.min(header >>> 1, Integer.MAX_VALUE);
    isPacked = (header & 1) != 0 && width > 0;
    long count = (header & 1) != 0 ? Byte.SIZE * length : length;
    if (isPacked) {
      // Some writers leave out the padding of the last group of eight.
      long bytes = Math.min(length * width, in.remaining());
      nextBit = 8L * in.take(bytes);
      count = bytes < length * width ? Byte.SIZE * bytes / width : count;
    } else {
      repeated = in.nextInt((width + 7) >>> 3);
      check(repeated | (max - repeated));
    }
    leftInRun = (int) Math.min(count, Integer.MAX_VALUE);
  }

  private int repeat(int[] into, int at, int count) {
    int value = repeated;
    for (int i = at; i < at + count; i++) {
      into[i] = value;
    }
    return value == max ? count : 0;
  }

  private int unpack(int[] into, int at, int count) {
    byte[] array = in.array;
    int step = width;
    int limit = max;
    int mask = mask();
    long bit = nextBit;
    int signs = 0;
    int below = 0;
    long word = 0;
    int inWord = 0;
    for (int i = at; i < at + count; i++) {
      if (inWord < step) {
        word = PageBytes.bitsAt(array, bit + (long) (i - at) * step);
        inWord = PageBytes.WORD_BITS;
      }
      int value = (int) word & mask;
      word >>>= step;
      inWord -= step;
      into[i] = value;
      signs |= value | (limit - value);
      below += (value - limit) >>> 31;
    }
    nextBit = bit + (long) count * step;
    check(signs);
    return count - below;
  }

  private static void check(int signs) {
    if (signs < 0) {
      throw ParquetFault.damaged("a page has a level or a dictionary id that is out of range");
    }
  }
}
