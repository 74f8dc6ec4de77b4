package dev.cordwood.table.parquet.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A structure of Parquet's metadata, by the field numbers of `parquet.thrift`. A field is a boxed
/// primitive of its own width, a `byte[]`, a `List` or another structure. So one that was read can
/// be written again without being understood, which is how kept columns keep their types.
public final class ThriftStruct {
  private static final int MAX_FIELD = 63;

  private @Nullable Object[] fields = new Object[8];

  /// Null removes a field. Text is stored as UTF-8.
  public ThriftStruct with(int id, @Nullable Object value) {
    if (id >= 0 && id <= MAX_FIELD) {
      if (id >= fields.length) {
        fields = Arrays.copyOf(fields, id + 8);
      }
      fields[id] = value instanceof String text ? text.getBytes(UTF_8) : value;
    }
    return this;
  }

  public ThriftStruct copy() {
    ThriftStruct copy = new ThriftStruct();
    copy.fields = fields.clone();
    return copy;
  }

  public boolean has(int id) {
    return get(id) != null;
  }

  /// Which field of a union is set; 0 if none is.
  public int choice() {
    for (int id = 1; id < fields.length; id++) {
      if (fields[id] != null) {
        return id;
      }
    }
    return 0;
  }

  public long longOr(int id, long otherwise) {
    return get(id) instanceof Number number ? number.longValue() : otherwise;
  }

  public int intOr(int id, int otherwise) {
    return get(id) instanceof Number number ? number.intValue() : otherwise;
  }

  /// A required size, offset or constant, none of which can be negative.
  public long count(int id, String what) {
    long count = longOr(id, -1);
    if (count < 0) {
      throw ParquetFault.damaged(what + " is missing or negative");
    }
    return count;
  }

  public int intCount(int id, String what) {
    long count = count(id, what);
    if (count > Integer.MAX_VALUE) {
      throw ParquetFault.damaged(what + " is too large");
    }
    return (int) count;
  }

  public boolean flagOr(int id, boolean otherwise) {
    return get(id) instanceof Boolean flag ? flag : otherwise;
  }

  /// Empty if it is absent.
  public String text(int id) {
    return get(id) instanceof byte[] bytes ? new String(bytes, UTF_8) : "";
  }

  /// One without fields if it is absent.
  public ThriftStruct struct(int id) {
    return get(id) instanceof ThriftStruct struct ? struct : new ThriftStruct();
  }

  public List<ThriftStruct> structs(int id) {
    List<ThriftStruct> structs = new ArrayList<>();
    if (get(id) instanceof List<?> list) {
      for (Object element : list) {
        structs.add(element instanceof ThriftStruct struct ? struct : new ThriftStruct());
      }
    }
    return structs;
  }

  int fieldLimit() {
    return fields.length;
  }

  @Nullable Object get(int id) {
    return id < fields.length ? fields[id] : null;
  }
}
