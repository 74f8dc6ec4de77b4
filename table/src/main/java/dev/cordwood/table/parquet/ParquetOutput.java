package dev.cordwood.table.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cordwood.table.parquet.format.Codec;
import dev.cordwood.table.parquet.format.ColumnChunk;
import dev.cordwood.table.parquet.format.Footer;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.format.ThriftWriter;
import dev.cordwood.table.parquet.pages.PageEncoder.Page;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/// Gathers pages into row groups, and ends the file with its footer.
public final class ParquetOutput {
  private static final long GROUP_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 16, 16 << 20);

  /// As pyarrow's, so that readers can share a file of small rows between their threads.
  private static final int GROUP_ROWS = 1 << 20;

  private final OutputStream out;
  private final OutputSchema schema;
  private final Codec codec;
  private final List<ThriftWriter.Written> groups = new ArrayList<>();
  private final List<List<Page>> pending = new ArrayList<>();
  private long pendingBytes;
  private long pendingRows;
  private long rowCount;
  private long offset;

  /// The pages are those of the schema's own encoder.
  public ParquetOutput(OutputStream out, OutputSchema schema) throws IOException {
    this.out = out;
    this.schema = schema;
    this.codec = schema.codec;
    put(Footer.MAGIC.getBytes(US_ASCII));
  }

  /// Appends rows, as one page of each leaf.
  public void write(List<Page> pages, int rows) throws IOException {
    if (rows == 0) {
      return;
    }
    pending.add(pages);
    pendingRows += rows;
    for (Page page : pages) {
      pendingBytes += page.bytes().length;
    }
    if (pendingBytes >= GROUP_BYTES || pendingRows >= GROUP_ROWS) {
      writeGroup();
    }
  }

  public void finish() throws IOException {
    if (!pending.isEmpty()) {
      writeGroup();
    }
    put(Footer.bytesOf(schema.elements, groups, rowCount, schema.arrowSchema));
    out.flush();
  }

  private void writeGroup() throws IOException {
    List<SchemaNode> leaves = schema.root.leaves();
    List<ColumnChunk> chunks = new ArrayList<>();
    for (int leaf = 0; leaf < leaves.size(); leaf++) {
      long start = offset;
      long expandedBytes = 0;
      long entries = 0;
      for (List<Page> pages : pending) {
        Page page = pages.get(leaf);
        put(page.bytes());
        expandedBytes += page.expandedBytes();
        entries += page.entryCount();
      }
      chunks.add(new ColumnChunk(codec, start, offset - start, expandedBytes, entries));
    }
    groups.add(Footer.group(chunks, leaves, pendingRows));
    rowCount += pendingRows;
    pending.clear();
    pendingBytes = 0;
    pendingRows = 0;
  }

  private void put(byte[] bytes) throws IOException {
    out.write(bytes);
    offset += bytes.length;
  }
}
