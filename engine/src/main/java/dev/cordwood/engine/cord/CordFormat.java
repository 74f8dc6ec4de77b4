package dev.cordwood.engine.cord;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/// The offsets of a `.cord` file; `docs/internals/cord-format.md` explains them. The first 32 bytes
/// keep their layout in every version, so that any release can tell a newer file from a damaged
/// one.
final class CordFormat {
  /// As in PNG, the odd bytes catch transfers that strip the high bit or change line ends.
  static final byte[] MAGIC = {(byte) 0x89, 'C', 'O', 'R', 'D', '\r', '\n', 0x1A};

  /// The newest version. A file carries the oldest one that scores it right.
  static final int VERSION = 2;

  static final int VERSION_AT = 8;
  static final int SECTION_COUNT_AT = 12;
  static final int FILE_BYTES_AT = 16;
  static final int BODY_CHECKSUM_AT = 24;
  static final int HEADER_CHECKSUM_AT = 28;
  static final int HEADER_BYTES = 32;

  static final int ENTRY_ID_AT = 0;
  static final int ENTRY_OFFSET_AT = 8;
  static final int ENTRY_LENGTH_AT = 16;
  static final int ENTRY_BYTES = 24;

  static final int ALIGNMENT = 64;

  private static final int CHUNK_BYTES = 1 << 16;

  private CordFormat() {}

  static long entryAt(int index) {
    return HEADER_BYTES + (long) index * ENTRY_BYTES;
  }

  /// The CRC-32C of the parts, one after another.
  static int checksum(List<MemorySegment> parts) throws IOException {
    CRC32C crc = new CRC32C();
    copy(parts, new CheckedOutputStream(OutputStream.nullOutputStream(), crc));
    return (int) crc.getValue();
  }

  /// Copies through the heap, which has no 2 GiB limit and never blocks closing the forest.
  static void copy(List<MemorySegment> parts, OutputStream out) throws IOException {
    byte[] chunk = new byte[CHUNK_BYTES];
    for (MemorySegment part : parts) {
      for (long done = 0; done < part.byteSize(); done += CHUNK_BYTES) {
        int length = (int) Math.min(CHUNK_BYTES, part.byteSize() - done);
        MemorySegment.copy(part, ValueLayout.JAVA_BYTE, done, chunk, 0, length);
        out.write(chunk, 0, length);
      }
    }
  }
}
