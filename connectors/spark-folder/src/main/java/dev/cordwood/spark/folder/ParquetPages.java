package dev.cordwood.spark.folder;

import dev.hardwood.InputFile;
import dev.hardwood.metadata.ColumnChunk;
import dev.hardwood.metadata.ColumnMetaData;
import dev.hardwood.metadata.FileMetaData;
import dev.hardwood.metadata.RowGroup;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.function.Predicate;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;

/// Checks the page headers of a Parquet file before its rows are read. The reading library waits
/// for ever on some damaged headers.
final class ParquetPages {
  private ParquetPages() {}

  /// Checks every column that `topLevelNames` names.
  static void check(InputFile input, FileMetaData file, Predicate<String> topLevelNames)
      throws IOException {
    long rows = 0;
    for (RowGroup group : file.rowGroups()) {
      rows += group.numRows();
      for (ColumnChunk chunk : group.columns()) {
        ColumnMetaData column = chunk.metaData();
        if (topLevelNames.test(column.pathInSchema().topLevelName())) {
          if (countValues(input, column) != column.numValues()
              || column.numValues() < group.numRows()) {
            throw new IOException(
                "the pages of " + column.pathInSchema() + " do not hold its rows");
          }
        }
      }
    }
    if (rows != file.numRows()) {
      throw new IOException("it declares " + file.numRows() + " rows and holds " + rows);
    }
  }

  private static long countValues(InputFile input, ColumnMetaData column) throws IOException {
    Long dictionary = column.dictionaryPageOffset();
    long start = dictionary != null && dictionary > 0 ? dictionary : column.dataPageOffset();
    ByteBuffer pages =
        input.readRange(start, Math.toIntExact(column.totalCompressedSize())).slice();
    InputStream in = new Reading(pages);
    long values = 0;
    while (pages.hasRemaining() && values < column.numValues()) {
      PageHeader page = Util.readPageHeader(in);
      int size = page.getCompressed_page_size();
      int count = valuesOf(page);
      if (count < 0
          || size < 0
          || size > pages.remaining()
          || page.getUncompressed_page_size() < 0) {
        throw new IOException("a page of " + column.pathInSchema() + " has an impossible size");
      }
      values += count;
      pages.position(pages.position() + size);
    }
    return values;
  }

  private static int valuesOf(PageHeader page) {
    DataPageHeader first = page.getData_page_header();
    DataPageHeaderV2 second = page.getData_page_header_v2();
    if (page.getType() == PageType.DATA_PAGE && first != null) {
      return first.getNum_values();
    }
    return page.getType() == PageType.DATA_PAGE_V2 && second != null ? second.getNum_values() : 0;
  }

  private static final class Reading extends InputStream {
    private final ByteBuffer bytes;

    Reading(ByteBuffer bytes) {
      this.bytes = bytes;
    }

    @Override
    public int read() {
      return bytes.hasRemaining() ? bytes.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      int taken = Math.min(length, bytes.remaining());
      bytes.get(into, offset, taken);
      return taken == 0 && length > 0 ? -1 : taken;
    }
  }
}
