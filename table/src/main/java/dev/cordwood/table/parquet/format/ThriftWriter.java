package dev.cordwood.table.parquet.format;

import java.util.List;

/// Writes Thrift's compact protocol.
public final class ThriftWriter {
  /// A structure that is already written, which takes a tenth of the memory.
  public static final class Written {
    private final byte[] bytes;

    public Written(ThriftStruct struct) {
      ByteSink out = new ByteSink();
      write(struct, out);
      this.bytes = out.toArray();
    }
  }

  private static final int MAX_STEP = 15;

  private ThriftWriter() {}

  public static void write(ThriftStruct struct, ByteSink out) {
    int previous = 0;
    for (int id = 1; id < struct.fieldLimit(); id++) {
      Object value = struct.get(id);
      if (value == null) {
        continue;
      }
      if (id - previous <= MAX_STEP) {
        out.put((id - previous) << 4 | typeOf(value));
      } else {
        out.put(typeOf(value));
        putSigned(id, out);
      }
      if (!(value instanceof Boolean)) {
        put(value, out);
      }
      previous = id;
    }
    out.put(ThriftType.STOP);
  }

  // Not pattern switches, whose first use costs a short job more than all this class's work.
  private static void put(Object value, ByteSink out) {
    switch (typeOf(value)) {
      case ThriftType.TRUE, ThriftType.FALSE -> out.put(typeOf(value));
      case ThriftType.BYTE -> out.put((Byte) value);
      case ThriftType.DOUBLE -> out.claim(Double.BYTES).putDouble((Double) value);
      case ThriftType.BINARY -> {
        byte[] bytes = (byte[]) value;
        out.putVarint(bytes.length);
        out.put(bytes, 0, bytes.length);
      }
      case ThriftType.LIST -> putList((List<?>) value, out);
      case ThriftType.STRUCT -> {
        if (value instanceof Written written) {
          out.put(written.bytes, 0, written.bytes.length);
        } else {
          write((ThriftStruct) value, out);
        }
      }
      default -> putSigned(((Number) value).longValue(), out);
    }
  }

  private static void putList(List<?> list, ByteSink out) {
    int type = list.isEmpty() ? ThriftType.STRUCT : typeOf(list.getFirst());
    out.put(Math.min(list.size(), ThriftType.LONG_LIST) << 4 | type);
    if (list.size() >= ThriftType.LONG_LIST) {
      out.putVarint(list.size());
    }
    for (Object element : list) {
      put(element, out);
    }
  }

  private static void putSigned(long value, ByteSink out) {
    out.putVarint((value << 1) ^ (value >> 63));
  }

  private static int typeOf(Object value) {
    if (value instanceof Boolean truth) {
      return truth ? ThriftType.TRUE : ThriftType.FALSE;
    }
    if (value instanceof Number number) {
      return typeOfNumber(number);
    }
    if (value instanceof byte[]) {
      return ThriftType.BINARY;
    }
    return value instanceof List ? ThriftType.LIST : ThriftType.STRUCT;
  }

  private static int typeOfNumber(Number number) {
    if (number instanceof Integer) {
      return ThriftType.INT;
    }
    if (number instanceof Long) {
      return ThriftType.LONG;
    }
    if (number instanceof Short) {
      return ThriftType.SHORT;
    }
    return number instanceof Byte ? ThriftType.BYTE : ThriftType.DOUBLE;
  }
}
