package dev.cordwood.engine.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;

/// Reads Universal Binary JSON (draft 12). Memory grows with the bytes that are really there, never
/// with a declared count.
public final class UbjsonReader {
  private static final int UNKNOWN = -1;

  /// A container's opening: the type and count of its items where given, else its first marker.
  private record Header(int type, long count, int firstMarker) {}

  private final InputStream in;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).flip();
  private long bytesFetched;

  private UbjsonReader(InputStream in) {
    this.in = in;
  }

  public static Json read(InputStream in) throws IOException {
    UbjsonReader reader = new UbjsonReader(in);
    Object document = reader.value(reader.marker(), 0);
    if (reader.buffer.hasRemaining() || in.read() >= 0) {
      throw reader.invalid("more follows the end of the document");
    }
    return new Json(document, "");
  }

  private Object value(int marker, int depth) throws IOException {
    Limits.check(depth, Limits.MAX_NESTING, "levels of nesting");
    return switch (marker) {
      case '{' -> object(depth);
      case '[' -> list(depth);
      case 'S', 'H' -> text(marker());
      case 'C' -> Character.toString(need(1).get() & 0xFF);
      case 'T' -> 1.0;
      case 'F' -> 0.0;
      case 'Z' -> Double.NaN;
      default -> number(marker);
    };
  }

  private Map<String, Object> object(int depth) throws IOException {
    Header header = header();
    Map<String, Object> fields = new LinkedHashMap<>();
    if (header.count() == UNKNOWN) {
      for (int marker = header.firstMarker(); marker != '}'; marker = marker()) {
        fields.put(text(marker), value(marker(), depth + 1));
      }
    }
    for (long i = 0; i < header.count(); i++) {
      String name = text(marker());
      fields.put(name, value(header.type() == UNKNOWN ? marker() : header.type(), depth + 1));
    }
    return fields;
  }

  private Object list(int depth) throws IOException {
    Header header = header();
    ListBuilder items = new ListBuilder();
    if (header.count() == UNKNOWN) {
      for (int marker = header.firstMarker(); marker != ']'; marker = marker()) {
        addItem(items, marker, depth);
      }
    }
    boolean typedNumbers = "iUIulmMdD".indexOf(header.type()) >= 0;
    for (long i = 0; i < header.count(); i++) {
      if (typedNumbers) {
        items.addNumber(number(header.type()));
      } else {
        addItem(items, header.type() == UNKNOWN ? marker() : header.type(), depth);
      }
    }
    return items.build();
  }

  private void addItem(ListBuilder items, int marker, int depth) throws IOException {
    if (marker == 'L') {
      items.addLong(need(Long.BYTES).getLong());
    } else {
      items.add(value(marker, depth + 1));
    }
  }

  private Header header() throws IOException {
    int marker = marker();
    int type = UNKNOWN;
    if (marker == '$') {
      type = marker();
      marker = marker();
      // Items without bytes would let a few bytes stand for billions of values.
      if (marker != '#' || "TFZ".indexOf(type) >= 0) {
        throw invalid("a typed container has no count or no content");
      }
    }
    return marker == '#'
        ? new Header(type, length(marker()), UNKNOWN)
        : new Header(UNKNOWN, UNKNOWN, marker);
  }

  private String text(int lengthMarker) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int left = length(lengthMarker); left > 0; ) {
      int taken = Math.min(left, need(1).remaining());
      bytes.write(buffer.array(), buffer.position(), taken);
      buffer.position(buffer.position() + taken);
      left -= taken;
    }
    return bytes.toString(UTF_8);
  }

  private int length(int marker) throws IOException {
    double length = number(marker);
    if (length < 0 || (int) length != length) {
      throw invalid("a length is " + length);
    }
    return (int) length;
  }

  /// `u`, `m` and `M` are the unsigned types of the BJData extension.
  private double number(int marker) throws IOException {
    return switch (marker) {
      case 'i' -> need(1).get();
      case 'U' -> need(1).get() & 0xFF;
      case 'I' -> need(2).getShort();
      case 'u' -> need(2).getShort() & 0xFFFF;
      case 'l' -> need(4).getInt();
      case 'm' -> (double) Integer.toUnsignedLong(need(4).getInt());
      case 'L' -> (double) need(8).getLong();
      case 'M' -> Double.parseDouble(Long.toUnsignedString(need(8).getLong()));
      case 'd' -> need(4).getFloat();
      case 'D' -> need(8).getDouble();
      default -> throw invalid("byte 0x" + Integer.toHexString(marker) + " marks no number");
    };
  }

  private int marker() throws IOException {
    int marker;
    do {
      marker = need(1).get() & 0xFF;
    } while (marker == 'N');
    return marker;
  }

  private ByteBuffer need(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      buffer.compact();
      int read = in.readNBytes(buffer.array(), buffer.position(), buffer.remaining());
      bytesFetched += read;
      buffer.position(buffer.position() + read).flip();
      if (buffer.remaining() < bytes) {
        throw Refusal.damaged("the UBJSON is cut short at byte " + bytesFetched);
      }
    }
    return buffer;
  }

  private Refusal invalid(String problem) {
    long offset = bytesFetched - buffer.remaining();
    return Refusal.damaged("invalid UBJSON at byte " + offset + " (" + problem + ")");
  }
}
