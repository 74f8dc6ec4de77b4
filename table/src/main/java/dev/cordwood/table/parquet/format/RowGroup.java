package dev.cordwood.table.parquet.format;

import java.util.List;

/// Consecutive rows of a file, stored as one chunk of pages for each leaf of the schema.
public final class RowGroup {
  private final FileBytes file;
  private final long dataEnd;
  private final List<ThriftStruct> chunks;
  private final long rowCount;

  RowGroup(FileBytes file, long dataEnd, List<ThriftStruct> chunks, long rowCount) {
    this.file = file;
    this.dataEnd = dataEnd;
    this.chunks = chunks;
    this.rowCount = rowCount;
  }

  public FileBytes file() {
    return file;
  }

  public long rowCount() {
    return rowCount;
  }

  /// A chunk is checked only here, so that a column which is not used cannot stop a job.
  public ColumnChunk chunk(SchemaNode leaf) {
    ColumnChunk chunk = ColumnChunk.of(chunks.get(leaf.leafIndex()));
    if (chunk.start() > dataEnd || chunk.storedBytes() > dataEnd - chunk.start()) {
      throw ParquetFault.damaged("its pages lie outside the file");
    }
    if (leaf.repetitionLevel() == 0 ? chunk.entries() != rowCount : chunk.entries() < rowCount) {
      throw ParquetFault.damaged("its pages do not hold its rows");
    }
    return chunk;
  }
}
