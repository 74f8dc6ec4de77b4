package dev.cordwood.table.parquet.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A table of FlatBuffers, the format of Arrow's schemas. A field is a `Long` for any scalar, a
/// `String`, a table, a list of tables, or null.
final class FlatBuffersTable {
  /// A table in a little-endian buffer. Its methods throw [IndexOutOfBoundsException] on damage.
  record Stored(ByteBuffer bytes, int start) {
    static Stored at(ByteBuffer bytes, int offsetAt) {
      return new Stored(bytes, follow(bytes, offsetAt));
    }

    @Nullable Long scalar(int field, int width) {
      int at = placeOf(field);
      long value = 0;
      for (int i = 0; i < width && at > 0; i++) {
        value |= (bytes.get(at + i) & 0xFFL) << (Byte.SIZE * i);
      }
      return at == 0 ? null : value;
    }

    @Nullable String text(int field) {
      if (placeOf(field) == 0) {
        return null;
      }
      int at = follow(bytes, placeOf(field));
      return UTF_8.decode(bytes.slice(at + Integer.BYTES, bytes.getInt(at))).toString();
    }

    @Nullable Stored table(int field) {
      return placeOf(field) == 0 ? null : at(bytes, placeOf(field));
    }

    List<Stored> tables(int field) {
      List<Stored> tables = new ArrayList<>();
      if (placeOf(field) > 0) {
        int vector = follow(bytes, placeOf(field));
        for (int i = 1; i <= bytes.getInt(vector); i++) {
          tables.add(at(bytes, vector + Integer.BYTES * i));
        }
      }
      return tables;
    }

    private int placeOf(int field) {
      int layout = start - bytes.getInt(start);
      int entry = Short.BYTES * (2 + field);
      int offset = entry < bytes.getChar(layout) ? bytes.getChar(layout + entry) : 0;
      return offset == 0 ? 0 : start + offset;
    }

    private static int follow(ByteBuffer bytes, int offsetAt) {
      return offsetAt + bytes.getInt(offsetAt);
    }
  }

  /// Each field gets this many bytes, from which a narrower scalar reads the same.
  private static final int SLOT = Long.BYTES;

  private final @Nullable Object[] fields;

  FlatBuffersTable(@Nullable Object... fields) {
    this.fields = fields;
  }

  FlatBuffersTable with(int field, Object value) {
    FlatBuffersTable copy = new FlatBuffersTable(fields.clone());
    copy.fields[field] = value;
    return copy;
  }

  /// A buffer with this as its root, of a whole number of words.
  byte[] toBytes() {
    ByteSink out = new ByteSink();
    out.putInt(0);
    link(0, this, out);
    align(out);
    return out.toArray();
  }

  /// Appends a value, and makes the offset at `from` point to it. Offsets only point forward.
  private static void link(int from, Object value, ByteSink out) {
    align(out);
    int start = out.size();
    if (value instanceof FlatBuffersTable table) {
      start = table.write(out);
    } else if (value instanceof List<?> tables) {
      out.putInt(tables.size());
      out.claim(Integer.BYTES * tables.size());
      for (int i = 0; i < tables.size(); i++) {
        link(start + Integer.BYTES * (i + 1), tables.get(i), out);
      }
    } else {
      byte[] text = value.toString().getBytes(UTF_8);
      out.putInt(text.length);
      out.put(text, 0, text.length);
      out.put(0);
    }
    out.setInt(from, start - from);
  }

  private int write(ByteSink out) {
    int layoutAt = out.size();
    int layoutBytes = Short.BYTES * (2 + fields.length);
    ByteBuffer layout = out.claim(layoutBytes);
    layout.putShort((short) layoutBytes).putShort((short) (SLOT * (1 + fields.length)));
    for (int field = 0; field < fields.length; field++) {
      layout.putShort((short) (fields[field] == null ? 0 : SLOT * (1 + field)));
    }
    align(out);
    int start = out.size();
    out.claim(SLOT).putInt(start - layoutAt);
    for (Object value : fields) {
      out.claim(SLOT).putLong(value instanceof Long scalar ? scalar : 0);
    }
    for (int field = 0; field < fields.length; field++) {
      Object value = fields[field];
      if (value != null && !(value instanceof Long)) {
        link(start + SLOT * (1 + field), value, out);
      }
    }
    return start;
  }

  private static void align(ByteSink out) {
    out.claim(-out.size() & (SLOT - 1));
  }
}
