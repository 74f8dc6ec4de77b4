package dev.cordwood.table.parquet.pages;

import dev.cordwood.table.parquet.format.ByteSink;
import dev.cordwood.table.parquet.format.Codec;
import dev.cordwood.table.parquet.format.PhysicalType;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.format.ThriftWriter;

/// Encodes compressed data pages with plain values and a checksum. Threads may share it.
public final class PageEncoder {
  /// A page with its header.
  ///
  /// @param expandedBytes its size without compression
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Page(byte[] bytes, int expandedBytes, int entryCount) {}

  private final Codec codec;

  public PageEncoder(Codec codec) {
    this.codec = codec;
  }

  /// A page of a required leaf, from one column of row-major numbers.
  public Page floats(float[] numbers, int rowCount, int width, int column) {
    float[] own = width == 1 ? numbers : new float[rowCount];
    for (int row = 0; row < rowCount && width > 1; row++) {
      own[row] = numbers[row * width + column];
    }
    ByteSink body = new ByteSink();
    body.claim(rowCount * Float.BYTES).asFloatBuffer().put(own, 0, rowCount);
    return page(body, rowCount);
  }

  /// A page of `leaf`. The cells' definition levels are `shift` above its own, as they were read
  /// from deeper in a schema.
  public Page cells(SchemaNode leaf, LeafCells cells, int shift) {
    ByteSink body = new ByteSink();
    int[] levels = new int[cells.entryCount];
    if (leaf.repetitionLevel() > 0) {
      putLevels(cells.repetitions, levels.length, leaf.repetitionLevel(), body);
    }
    for (int entry = 0; entry < levels.length; entry++) {
      levels[entry] = Math.max(cells.definition(entry) - shift, 0);
    }
    putLevels(levels, levels.length, leaf.definitionLevel(), body);
    putValues(leaf.type().physical(), cells.values, body);
    return page(body, levels.length);
  }

  private Page page(ByteSink body, int entryCount) {
    byte[] stored = codec.compress(body.array(), body.size());
    int checksum = PageStream.checksum(stored, stored.length);
    ByteSink page = new ByteSink();
    ThriftWriter.write(PageHeader.ofPlain(entryCount, body.size(), stored.length, checksum), page);
    int expandedBytes = page.size() + body.size();
    page.put(stored, 0, stored.length);
    return new Page(page.toArray(), expandedBytes, entryCount);
  }

  /// One run: of one level if all are equal, and else bit-packed, which the codec then shortens.
  private static void putLevels(int[] levels, int count, int max, ByteSink out) {
    int start = out.size();
    out.putInt(0);
    int same = 0;
    while (same < count && levels[same] == levels[0]) {
      same++;
    }
    if (same < count) {
      int groups = Math.ceilDiv(count, Byte.SIZE);
      out.putVarint(2L * groups + 1);
      putPacked(levels, count, RunDecoder.widthOf(max), out);
    } else if (count > 0) {
      out.putVarint(2L * count);
      out.put(levels[0]);
    }
    out.setInt(start, out.size() - start - Integer.BYTES);
  }

  /// Packs whole groups of eight numbers, of at most eight bits each.
  private static void putPacked(int[] numbers, int count, int width, ByteSink out) {
    for (int first = 0; first < count; first += Byte.SIZE) {
      long group = 0;
      for (int i = first; i < Math.min(first + Byte.SIZE, count); i++) {
        group |= (long) numbers[i] << ((i - first) * width);
      }
      for (int i = 0; i < width; i++) {
        out.put((int) (group >>> (Byte.SIZE * i)));
      }
    }
  }

  private static void putValues(PhysicalType type, LeafValues values, ByteSink out) {
    int count = values.count;
    switch (type) {
      case BOOLEAN -> putPacked(values.ints, count, 1, out);
      case INT32, FLOAT ->
          out.claim(count * Integer.BYTES).asIntBuffer().put(values.ints, 0, count);
      case INT64, DOUBLE ->
          out.claim(count * Long.BYTES).asLongBuffer().put(values.longs, 0, count);
      case INT96, FIXED_LEN_BYTE_ARRAY -> out.put(values.bytes, 0, values.offsets[count]);
      case BYTE_ARRAY -> {
        for (int i = 0; i < count; i++) {
          out.putInt(values.lengthAt(i));
          out.put(values.bytes, values.offsets[i], values.lengthAt(i));
        }
      }
    }
  }
}
