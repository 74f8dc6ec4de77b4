package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.cells.BinaryCells;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/// Writes Parquet with plain, uncompressed pages, since scores hardly compress. A part is one page
/// of each column. Apache's own writer needs Hadoop, so only its file structures are used.
final class ParquetWriter extends TableWriter {
  private static final byte[] MAGIC = "PAR1".getBytes(US_ASCII);
  private static final int ROW_GROUP_BYTES = 16 << 20;

  private final List<SchemaElement> columns = new ArrayList<>();
  private final List<RowGroup> groups = new ArrayList<>();
  private final List<Part> pending = new ArrayList<>();
  private long pendingBytes;
  private long offset;

  ParquetWriter(
      OutputStream out,
      List<String> textNames,
      Set<Integer> integers,
      Set<Integer> binaries,
      List<String> numberNames)
      throws IOException {
    super(out, textNames, numberNames);
    for (String name : textNames) {
      boolean isInteger = integers.contains(columns.size());
      SchemaElement column =
          column(name, isInteger ? Type.INT64 : Type.BYTE_ARRAY)
              .setRepetition_type(FieldRepetitionType.OPTIONAL);
      if (!isInteger && !binaries.contains(columns.size())) {
        column
            .setConverted_type(ConvertedType.UTF8)
            .setLogicalType(LogicalType.STRING(new StringType()));
      }
      columns.add(column);
    }
    numberNames.forEach(name -> columns.add(column(name, Type.FLOAT)));
    put(MAGIC);
  }

  private static SchemaElement column(String name, Type type) {
    return new SchemaElement(name).setType(type).setRepetition_type(FieldRepetitionType.REQUIRED);
  }

  @Override
  public Part encode(int rowCount, Texts texts, float[] numbers) {
    byte[][] pages = new byte[columns.size()][];
    for (int column = 0; column < textNames.size(); column++) {
      pages[column] = page(rowCount, optionalValues(rowCount, texts, column));
    }
    int width = numberNames.size();
    for (int column = 0; column < width; column++) {
      ByteBuffer values = buffer(rowCount * Float.BYTES);
      for (int row = 0; row < rowCount; row++) {
        values.putFloat(numbers[row * width + column]);
      }
      pages[textNames.size() + column] = page(rowCount, values);
    }
    return new Part(pages, rowCount);
  }

  @Override
  public void write(Part part) throws IOException {
    if (part.rowCount > 0) {
      pending.add(part);
      pendingBytes += Arrays.stream(part.pieces).mapToLong(page -> page.length).sum();
    }
    if (pendingBytes >= ROW_GROUP_BYTES) {
      writeRowGroup();
    }
  }

  @Override
  public void finish() throws IOException {
    if (!pending.isEmpty()) {
      writeRowGroup();
    }
    List<SchemaElement> schema =
        new ArrayList<>(List.of(new SchemaElement("schema").setNum_children(columns.size())));
    schema.addAll(columns);
    long rowCount = groups.stream().mapToLong(RowGroup::getNum_rows).sum();
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(
        new FileMetaData(1, schema, rowCount, groups).setCreated_by("cordwood"), footer);
    put(footer.toByteArray());
    put(
        ByteBuffer.allocate(Integer.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(footer.size())
            .array());
    put(MAGIC);
    out.flush();
  }

  private void writeRowGroup() throws IOException {
    long rowCount = pending.stream().mapToLong(part -> part.rowCount).sum();
    List<ColumnChunk> chunks = new ArrayList<>();
    for (int column = 0; column < columns.size(); column++) {
      long start = offset;
      for (Part part : pending) {
        put(part.pieces[column]);
      }
      SchemaElement element = columns.get(column);
      chunks.add(
          new ColumnChunk(start)
              .setMeta_data(
                  new ColumnMetaData(
                      element.getType(),
                      List.of(Encoding.PLAIN, Encoding.RLE),
                      List.of(element.getName()),
                      CompressionCodec.UNCOMPRESSED,
                      rowCount,
                      offset - start,
                      offset - start,
                      start)));
    }
    groups.add(new RowGroup(chunks, pendingBytes, rowCount));
    pending.clear();
    pendingBytes = 0;
  }

  /// One bit for each row that has a value, as a single bit-packed run; then those values.
  private ByteBuffer optionalValues(int rowCount, Texts texts, int column) {
    SchemaElement element = columns.get(column);
    boolean isInteger = element.getType() == Type.INT64;
    BitSet present = new BitSet();
    List<byte[]> cells = new ArrayList<>();
    for (int row = 0; row < rowCount; row++) {
      String cell = texts.at(row, column);
      if (cell != null && !(isInteger && cell.isEmpty())) {
        present.set(row);
        cells.add(bytesOf(cell, element));
      }
    }
    int levelBytes = Math.ceilDiv(rowCount, Byte.SIZE);
    int cellBytes = cells.stream().mapToInt(bytes -> Integer.BYTES + bytes.length).sum();
    ByteBuffer values = buffer(2 * Long.BYTES + levelBytes + cellBytes).putInt(0);
    for (int header = 2 * levelBytes + 1; header != 0; header >>>= 7) {
      values.put((byte) (header >= 0x80 ? header | 0x80 : header));
    }
    values.put(Arrays.copyOf(present.toByteArray(), levelBytes));
    values.putInt(0, values.position() - Integer.BYTES);
    cells.forEach(bytes -> (isInteger ? values : values.putInt(bytes.length)).put(bytes));
    return values;
  }

  private static byte[] bytesOf(String cell, SchemaElement column) {
    if (column.getType() == Type.INT64) {
      return buffer(Long.BYTES).putLong(Long.parseLong(cell)).array();
    }
    return column.isSetLogicalType() ? cell.getBytes(UTF_8) : BinaryCells.toBytes(cell);
  }

  private static byte[] page(int rowCount, ByteBuffer values) {
    int size = values.position();
    ByteArrayOutputStream page = new ByteArrayOutputStream(size + 32);
    try {
      Util.writePageHeader(
          new PageHeader(PageType.DATA_PAGE, size, size)
              .setData_page_header(
                  new DataPageHeader(rowCount, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
          page);
    } catch (IOException impossible) {
      throw new AssertionError(impossible);
    }
    page.write(values.array(), values.arrayOffset(), size);
    return page.toByteArray();
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void put(byte[] bytes) throws IOException {
    out.write(bytes);
    offset += bytes.length;
  }
}
