package dev.cordwood.table.parquet.pages;

import dev.cordwood.table.parquet.format.Codec;
import dev.cordwood.table.parquet.format.ColumnChunk;
import dev.cordwood.table.parquet.format.FileBytes;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.ThriftReader;
import java.util.zip.CRC32;

/// The pages of one column chunk, in order.
final class PageStream {
  private static final int HEADER_WINDOW_BYTES = 256;
  private static final long MAX_PAGE_BYTES =
      Math.min(Runtime.getRuntime().maxMemory() / 3, Integer.MAX_VALUE - (1 << 20));

  private final FileBytes file;
  private final ColumnChunk chunk;
  private final long end;
  private long position;

  PageStream(FileBytes file, ColumnChunk chunk) {
    this.file = file;
    this.chunk = chunk;
    this.position = chunk.start();
    this.end = chunk.start() + chunk.storedBytes();
  }

  /// About the most memory that reading a chunk holds, going by its first pages. Once a dictionary
  /// is full, the pages that follow are about its size.
  static long footprint(FileBytes file, ColumnChunk chunk) {
    PageStream pages = new PageStream(file, chunk);
    PageHeader first = pages.next();
    long bytes = first.expandedBytes();
    if (first.isDictionary()) {
      bytes += Math.max(bytes, pages.next().expandedBytes());
    }
    return Math.min(bytes, chunk.uncompressedBytes());
  }

  /// Moves to the next page, without reading it.
  PageHeader next() {
    if (position >= end) {
      throw ParquetFault.damaged("its pages do not hold its rows");
    }
    ThriftReader in = new ThriftReader(file, position, end, HEADER_WINDOW_BYTES);
    PageHeader header = new PageHeader(in.struct(), in.position());
    position = header.start() + header.storedBytes();
    if (position > end) {
      throw ParquetFault.damaged("a page is longer than its column");
    }
    return header;
  }

  /// The bytes of a page, which stay valid until the next is read.
  PageBytes read(PageHeader header, LeafBuffers.Held held, DecodeBuffers scratch) {
    int storedBytes = header.storedBytes();
    int size = header.expandedBytes();
    if (Math.max(size, storedBytes) > MAX_PAGE_BYTES) {
      throw ParquetFault.tooLarge("a page of " + (Math.max(size, storedBytes) >> 20) + " MB");
    }
    if (header.levelBytes() > Math.min(size, storedBytes)) {
      throw ParquetFault.damaged("a page is shorter than its levels");
    }
    int levelBytes = (int) header.levelBytes();
    boolean isCompressed =
        chunk.codec() != Codec.UNCOMPRESSED && header.isCompressed() && size > levelBytes;
    size = isCompressed ? size : Math.min(size, storedBytes);
    int room = (isCompressed ? size : storedBytes) + PageBytes.PADDING;
    if (!header.isDictionary()) {
      held.page = DecodeBuffers.atLeast(room, held.page);
    }
    byte[] page = header.isDictionary() ? scratch.dictionaryPage(room) : held.page;
    byte[] stored = isCompressed ? scratch.stored(storedBytes) : page;
    file.read(header.start(), stored, storedBytes);
    if (header.hasChecksum() && checksum(stored, storedBytes) != header.checksum()) {
      throw ParquetFault.damaged("a page fails its checksum");
    }
    if (isCompressed) {
      System.arraycopy(stored, 0, page, 0, levelBytes);
      chunk
          .codec()
          .expand(
              stored, levelBytes, storedBytes - levelBytes, page, levelBytes, size - levelBytes);
    }
    return new PageBytes(page, 0, size);
  }

  static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
