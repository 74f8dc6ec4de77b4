package dev.cordwood.table.parquet.pages;

import dev.cordwood.table.parquet.format.ParquetFault;

/// Decodes `DELTA_BINARY_PACKED`: a first number, and then blocks of differences. A block has their
/// minimum, and is cut into miniblocks that are each bit-packed at a width of their own.
final class DeltaDecoder {
  private static final int MAX_BLOCK = 1 << 24;

  private final PageBytes in;
  private final int miniblockCount;
  private final int miniblockSize;
  private long left;
  private long last;
  private boolean isStarted;
  private long minDelta;
  private int nextWidthAt;
  private int miniblocksLeft;
  private int leftInMiniblock;
  private int width;
  private long nextBit;

  DeltaDecoder(PageBytes in) {
    this.in = in;
    long blockSize = in.nextVarint();
    long miniblocks = in.nextVarint();
    if (blockSize > MAX_BLOCK || miniblocks < 1 || blockSize < miniblocks) {
      throw ParquetFault.damaged("a page has blocks of an impossible size");
    }
    this.miniblockCount = (int) miniblocks;
    this.miniblockSize = (int) (blockSize / miniblocks);
    this.left = in.nextVarint();
    this.last = in.nextZigzag();
  }

  /// A decoder of the numbers at a cursor, which itself moves on to what follows them.
  static DeltaDecoder before(PageBytes rest) {
    DeltaDecoder numbers = new DeltaDecoder(rest.copy());
    DeltaDecoder skipped = new DeltaDecoder(rest);
    for (skipped.left--; skipped.left > 0; skipped.left -= skipped.miniblockSize) {
      skipped.startMiniblock(skipped.left);
    }
    return numbers;
  }

  /// Sums wrap around, so the low half is also right for 32-bit numbers.
  long next() {
    if (left <= 0) {
      throw PageBytes.cutShort();
    }
    if (isStarted) {
      if (leftInMiniblock == 0) {
        startMiniblock(left);
      }
      leftInMiniblock--;
      last += minDelta + (nextBits(Math.min(width, 32)) | nextBits(Math.max(width - 32, 0)) << 32);
    }
    isStarted = true;
    left--;
    return last;
  }

  private long nextBits(int count) {
    long bits = PageBytes.bitsAt(in.array, nextBit) & ((1L << count) - 1);
    nextBit += count;
    return bits;
  }

  private void startMiniblock(long wanted) {
    if (miniblocksLeft == 0) {
      minDelta = in.nextZigzag();
      nextWidthAt = in.take(miniblockCount);
      miniblocksLeft = miniblockCount;
    }
    miniblocksLeft--;
    width = in.array[nextWidthAt++] & 0xFF;
    if (width > Long.SIZE) {
      throw ParquetFault.damaged("a page has numbers of " + width + " bits");
    }
    leftInMiniblock = miniblockSize;
    // The padding of a page's last miniblock may be left out.
    long needed = Math.ceilDiv(Math.min(wanted, miniblockSize) * width, Byte.SIZE);
    long padded = Math.min((long) miniblockSize * width / Byte.SIZE, in.remaining());
    nextBit = 8L * in.take(Math.max(needed, padded));
  }
}
