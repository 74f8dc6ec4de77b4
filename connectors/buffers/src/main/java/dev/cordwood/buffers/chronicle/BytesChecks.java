package dev.cordwood.buffers.chronicle;

import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.MappedBytes;

/// Keeps reads within the memory that some [Bytes] have.
final class BytesChecks {
  private BytesChecks() {}

  static void requireLive(Bytes<?> bytes) {
    if (bytes.refCount() <= 0) {
      throw new IllegalStateException("the bytes have been released");
    }
  }

  /// Where reading must end. Elastic bytes take a read limit beyond their memory, and do not grow
  /// to it; a mapped file maps what is read.
  static long readableEnd(Bytes<?> bytes) {
    requireLive(bytes);
    return bytes instanceof MappedBytes
        ? bytes.readLimit()
        : Math.min(bytes.readLimit(), bytes.realCapacity());
  }
}
