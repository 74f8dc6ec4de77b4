package dev.cordwood.table.parquet.format;

import java.util.ArrayList;
import java.util.List;

/// Reads Thrift's compact protocol from a range of a file, through a small window. The footer of a
/// wide file can be larger than the heap, so it is never held whole.
public final class ThriftReader {
  /// A field whose value comes next.
  record Field(int id, int type) {}

  static final Field BEFORE_FIRST = new Field(0, ThriftType.STRUCT);

  private static final int MAX_DEPTH = 32;

  private final FileBytes file;
  private final long end;
  private final byte[] window;
  private long windowStart;
  private int filled;
  private int next;
  private int depth;

  public ThriftReader(FileBytes file, long start, long end, int windowBytes) {
    this.file = file;
    this.windowStart = start;
    this.end = end;
    this.window = new byte[windowBytes];
  }

  public long position() {
    return windowStart + next;
  }

  public ThriftStruct struct() {
    ThriftStruct struct = new ThriftStruct();
    for (Field field = after(BEFORE_FIRST); field.type != ThriftType.STOP; field = after(field)) {
      struct.with(field.id, value(field));
    }
    return struct;
  }

  /// The next field of a structure. After the last, its type is [ThriftType#STOP].
  Field after(Field previous) {
    int header = nextByte();
    int step = header >>> 4;
    return new Field(
        step != 0 || header == ThriftType.STOP ? previous.id + step : (int) signed(), header & 0xF);
  }

  Object value(Field field) {
    return isTruth(field.type) ? (Object) (field.type == ThriftType.TRUE) : element(field.type);
  }

  void skip(Field field) {
    if (!isTruth(field.type)) {
      skipElement(field.type);
    }
  }

  /// Starts a list whose elements the caller reads, and returns their number.
  int startList() {
    return listSize(nextByte());
  }

  private Object element(int type) {
    enter();
    Object value =
        switch (type) {
          case ThriftType.TRUE, ThriftType.FALSE -> nextByte() == ThriftType.TRUE;
          case ThriftType.BYTE -> (byte) nextByte();
          case ThriftType.SHORT -> (short) signed();
          case ThriftType.INT -> (int) signed();
          case ThriftType.LONG -> signed();
          case ThriftType.DOUBLE -> Double.longBitsToDouble(fixed());
          case ThriftType.BINARY -> binary();
          case ThriftType.LIST, ThriftType.SET -> list();
          case ThriftType.STRUCT -> struct();
          default -> throw malformed();
        };
    depth--;
    return value;
  }

  private void skipElement(int type) {
    enter();
    switch (type) {
      case ThriftType.BINARY -> {
        int length = size(unsigned());
        moveTo(position() + length);
      }
      case ThriftType.LIST, ThriftType.SET -> {
        int header = nextByte();
        for (int left = listSize(header); left > 0; left--) {
          skipElement(header & 0xF);
        }
      }
      case ThriftType.STRUCT -> {
        for (Field each = after(BEFORE_FIRST); each.type != ThriftType.STOP; each = after(each)) {
          skip(each);
        }
      }
      default -> element(type);
    }
    depth--;
  }

  private List<Object> list() {
    int header = nextByte();
    List<Object> list = new ArrayList<>();
    for (int left = listSize(header); left > 0; left--) {
      list.add(element(header & 0xF));
    }
    return list;
  }

  private int listSize(int header) {
    return header >>> 4 == ThriftType.LONG_LIST ? size(unsigned()) : header >>> 4;
  }

  private byte[] binary() {
    int length = size(unsigned());
    if (length > Runtime.getRuntime().maxMemory() / 8) {
      throw ParquetFault.tooLarge("an entry of its metadata");
    }
    byte[] bytes = new byte[length];
    if (length <= filled - next) {
      System.arraycopy(window, next, bytes, 0, length);
    } else {
      file.read(position(), bytes, length);
    }
    moveTo(position() + length);
    return bytes;
  }

  /// Each element takes a byte at least.
  private int size(long declared) {
    if (declared < 0 || declared > Math.min(end - position(), Integer.MAX_VALUE)) {
      throw malformed();
    }
    return (int) declared;
  }

  private long fixed() {
    long bits = 0;
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      bits |= (long) nextByte() << shift;
    }
    return bits;
  }

  private long signed() {
    long zigzag = unsigned();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  private long unsigned() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int piece = nextByte();
      value |= (piece & 0x7FL) << shift;
      if (piece < 0x80) {
        return value;
      }
    }
    throw malformed();
  }

  private int nextByte() {
    if (next == filled) {
      refill();
    }
    return window[next++] & 0xFF;
  }

  private void refill() {
    windowStart = position();
    next = 0;
    filled = (int) Math.min(window.length, end - windowStart);
    if (filled <= 0) {
      throw malformed();
    }
    file.read(windowStart, window, filled);
  }

  private void moveTo(long position) {
    if (position <= windowStart + filled) {
      next = (int) (position - windowStart);
    } else {
      windowStart = position;
      next = 0;
      filled = 0;
    }
  }

  private void enter() {
    if (++depth > MAX_DEPTH) {
      throw malformed();
    }
  }

  private static boolean isTruth(int type) {
    return type == ThriftType.TRUE || type == ThriftType.FALSE;
  }

  private ParquetFault malformed() {
    return ParquetFault.damaged("its metadata makes no sense at byte " + position());
  }
}
