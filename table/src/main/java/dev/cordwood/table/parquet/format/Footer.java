package dev.cordwood.table.parquet.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/// A file's footer: its schema, and where its row groups are described. A description is read only
/// when its turn comes, so memory does not grow with their number.
public final class Footer {
  public static final String MAGIC = "PAR1";

  /// The key under which Arrow's writers store types that Parquet lacks, such as time zones.
  public static final String ARROW_SCHEMA = "ARROW:schema";

  private static final String ENCRYPTED_MAGIC = "PARE";
  private static final int TAIL_BYTES = 8;
  private static final int WINDOW_BYTES = 1 << 14;

  // The fields of FileMetaData, of RowGroup and of KeyValue.
  private static final int VERSION = 1;
  private static final int SCHEMA = 2;
  private static final int ROW_COUNT = 3;
  private static final int ROW_GROUPS = 4;
  private static final int PROPERTIES = 5;
  private static final int CREATED_BY = 6;
  private static final int GROUP_CHUNKS = 1;
  private static final int GROUP_BYTES = 2;
  private static final int GROUP_ROW_COUNT = 3;
  private static final int KEY = 1;
  private static final int VALUE = 2;

  private record Group(long position, long rowCount) {}

  private final FileBytes file;
  private final long start;
  private final List<Group> groups = new ArrayList<>();
  private final ThriftStruct metadata = new ThriftStruct();
  private final SchemaNode root;
  private final long rowCount;

  public Footer(FileBytes file) {
    this.file = file;
    this.start = findStart(file);
    ThriftReader in = readerAt(start);
    for (ThriftReader.Field field = in.after(ThriftReader.BEFORE_FIRST);
        field.type() != ThriftType.STOP;
        field = in.after(field)) {
      if (field.id() == ROW_GROUPS && field.type() == ThriftType.LIST) {
        for (int left = in.startList(); left > 0; left--) {
          groups.add(skimGroup(in));
        }
      } else {
        metadata.with(field.id(), in.value(field));
      }
    }
    this.root = SchemaNode.tree(metadata.structs(SCHEMA));
    if (root.leaves().isEmpty()) {
      throw new ParquetFault("it has no columns");
    }
    this.rowCount = metadata.count(ROW_COUNT, "the number of rows");
    long held = 0;
    for (Group group : groups) {
      held += group.rowCount;
    }
    if (held != rowCount) {
      throw ParquetFault.damaged("it declares " + rowCount + " rows and holds " + held);
    }
  }

  /// A row group's entry in the footer that [#bytesOf] writes.
  public static ThriftWriter.Written group(
      List<ColumnChunk> chunks, List<SchemaNode> leaves, long rowCount) {
    List<ThriftStruct> described = new ArrayList<>();
    long bytes = 0;
    for (int leaf = 0; leaf < chunks.size(); leaf++) {
      described.add(chunks.get(leaf).toThrift(leaves.get(leaf)));
      bytes += chunks.get(leaf).uncompressedBytes();
    }
    return new ThriftWriter.Written(
        new ThriftStruct()
            .with(GROUP_CHUNKS, described)
            .with(GROUP_BYTES, bytes)
            .with(GROUP_ROW_COUNT, rowCount));
  }

  /// The end of a file. `arrowSchema` may be empty.
  public static byte[] bytesOf(
      List<ThriftStruct> schema,
      List<ThriftWriter.Written> groups,
      long rowCount,
      String arrowSchema) {
    ThriftStruct metadata =
        new ThriftStruct()
            .with(VERSION, 1)
            .with(SCHEMA, schema)
            .with(ROW_COUNT, rowCount)
            .with(ROW_GROUPS, groups)
            .with(CREATED_BY, "cordwood");
    if (!arrowSchema.isEmpty()) {
      metadata.with(
          PROPERTIES, List.of(new ThriftStruct().with(KEY, ARROW_SCHEMA).with(VALUE, arrowSchema)));
    }
    ByteSink out = new ByteSink();
    ThriftWriter.write(metadata, out);
    out.putInt(out.size());
    out.put(MAGIC.getBytes(UTF_8), 0, MAGIC.length());
    return out.toArray();
  }

  public SchemaNode root() {
    return root;
  }

  public long rowCount() {
    return rowCount;
  }

  public int groupCount() {
    return groups.size();
  }

  public long rowCount(int group) {
    return groups.get(group).rowCount;
  }

  /// The value of a key that the writer stored; empty if there is none.
  public String property(String key) {
    for (ThriftStruct entry : metadata.structs(PROPERTIES)) {
      if (entry.text(KEY).equals(key)) {
        return entry.text(VALUE);
      }
    }
    return "";
  }

  public RowGroup group(int index) {
    Group group = groups.get(index);
    List<ThriftStruct> chunks = readerAt(group.position).struct().structs(GROUP_CHUNKS);
    if (chunks.size() != root.leaves().size()) {
      throw ParquetFault.damaged("its schema does not describe its columns");
    }
    return new RowGroup(file, start, chunks, group.rowCount);
  }

  private ThriftReader readerAt(long position) {
    return new ThriftReader(file, position, file.size() - TAIL_BYTES, WINDOW_BYTES);
  }

  private static Group skimGroup(ThriftReader in) {
    long position = in.position();
    ThriftStruct counted = new ThriftStruct();
    for (ThriftReader.Field field = in.after(ThriftReader.BEFORE_FIRST);
        field.type() != ThriftType.STOP;
        field = in.after(field)) {
      if (field.id() == GROUP_ROW_COUNT) {
        counted.with(GROUP_ROW_COUNT, in.value(field));
      } else {
        in.skip(field);
      }
    }
    return new Group(position, counted.count(GROUP_ROW_COUNT, "the size of a row group"));
  }

  private static long findStart(FileBytes file) {
    byte[] tail = new byte[TAIL_BYTES];
    if (file.size() >= MAGIC.length() + TAIL_BYTES) {
      file.read(file.size() - TAIL_BYTES, tail, TAIL_BYTES);
    }
    String magic = new String(tail, Integer.BYTES, MAGIC.length(), ISO_8859_1);
    if (magic.equals(ENCRYPTED_MAGIC)) {
      throw new ParquetFault("it is encrypted; write a copy without encryption");
    }
    if (!magic.equals(MAGIC)) {
      throw new ParquetFault("it has no footer, so it is cut short or is still being written");
    }
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    long start = file.size() - TAIL_BYTES - Integer.toUnsignedLong(length);
    if (start < MAGIC.length()) {
      throw ParquetFault.damaged("its footer is longer than the file");
    }
    return start;
  }
}
