package dev.cordwood.table.parquet.pages;

import dev.cordwood.table.parquet.format.Encoding;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.PhysicalType;
import dev.cordwood.table.parquet.format.ValueType;
import java.util.Arrays;

/// Streams the values of one page that has no dictionary ids.
interface ValueDecoder {
  /// Adds the next values.
  void read(int count, LeafValues into);

  static ValueDecoder of(int encoding, ValueType type, PageBytes in) {
    PhysicalType physical = type.physical();
    boolean isWhole = physical == PhysicalType.INT32 || physical == PhysicalType.INT64;
    boolean varies = physical == PhysicalType.BYTE_ARRAY;
    if (encoding == Encoding.PLAIN) {
      return physical == PhysicalType.BOOLEAN ? new Bits(in) : new Plain(type, in);
    }
    if (encoding == Encoding.RLE && physical == PhysicalType.BOOLEAN) {
      return new BitRuns(new RunDecoder(in.slice(in.nextInt(Integer.BYTES)), 1, 1));
    }
    if (encoding == Encoding.DELTA_BINARY_PACKED && isWhole) {
      return new Deltas(physical, new DeltaDecoder(in));
    }
    if (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY && varies) {
      return new LengthsFirst(DeltaDecoder.before(in), in);
    }
    if (encoding == Encoding.DELTA_BYTE_ARRAY
        && (varies || physical == PhysicalType.FIXED_LEN_BYTE_ARRAY)) {
      return new Prefixed(type, in);
    }
    if (encoding == Encoding.BYTE_STREAM_SPLIT && type.length() > 0) {
      return new ByteStreams(type, in);
    }
    throw new ParquetFault(
        "a page has encoding number %d, which is not known for %s; write it with plain encoding"
            .formatted(encoding, type.describe()));
  }

  /// `PLAIN`. Numbers are copied in bulk, which is fast before the JIT has compiled anything.
  record Plain(ValueType type, PageBytes in) implements ValueDecoder {
    @Override
    public void read(int count, LeafValues into) {
      if (type.physical().isInt()) {
        var stored = in.buffer((long) count * Integer.BYTES).asIntBuffer();
        into.reserveInts(count);
        stored.get(into.ints, into.count, count);
        into.count += count;
      } else if (type.physical().isLong()) {
        var stored = in.buffer((long) count * Long.BYTES).asLongBuffer();
        into.reserveLongs(count);
        stored.get(into.longs, into.count, count);
        into.count += count;
      } else {
        readBytes(count, into);
      }
    }

    private void readBytes(int count, LeafValues into) {
      boolean varies = type.physical() == PhysicalType.BYTE_ARRAY;
      for (int i = 0; i < count; i++) {
        int length = varies ? in.nextInt(Integer.BYTES) : type.length();
        into.addBytes(in.array, in.take(length), length);
      }
    }
  }

  /// `PLAIN` truth values, eight to a byte.
  final class Bits implements ValueDecoder {
    private final PageBytes in;
    private int bits = 1;

    Bits(PageBytes in) {
      this.in = in;
    }

    @Override
    public void read(int count, LeafValues into) {
      for (int i = 0; i < count; i++) {
        // The bit above those of the byte marks their end.
        bits = bits == 1 ? in.nextByte() | 0x100 : bits;
        into.addInt(bits & 1);
        bits >>>= 1;
      }
    }
  }

  /// `RLE` truth values.
  record BitRuns(RunDecoder runs) implements ValueDecoder {
    @Override
    public void read(int count, LeafValues into) {
      into.reserveInts(count);
      runs.read(into.ints, into.count, count);
      into.count += count;
    }
  }

  /// `DELTA_BINARY_PACKED`.
  record Deltas(PhysicalType type, DeltaDecoder numbers) implements ValueDecoder {
    @Override
    public void read(int count, LeafValues into) {
      for (int i = 0; i < count; i++) {
        if (type.isLong()) {
          into.addLong(numbers.next());
        } else {
          into.addInt((int) numbers.next());
        }
      }
    }
  }

  /// `DELTA_LENGTH_BYTE_ARRAY`: all lengths, and then all bytes.
  record LengthsFirst(DeltaDecoder lengths, PageBytes in) implements ValueDecoder {
    @Override
    public void read(int count, LeafValues into) {
      for (int i = 0; i < count; i++) {
        int length = (int) lengths.next();
        into.addBytes(in.array, in.take(length), length);
      }
    }
  }

  /// `DELTA_BYTE_ARRAY`: each value is a prefix of the one before, and a suffix.
  final class Prefixed implements ValueDecoder {
    private final ValueType type;
    private final DeltaDecoder prefixLengths;
    private final DeltaDecoder suffixLengths;
    private final PageBytes in;
    private byte[] previous = {};

    Prefixed(ValueType type, PageBytes in) {
      this.type = type;
      this.prefixLengths = DeltaDecoder.before(in);
      this.suffixLengths = DeltaDecoder.before(in);
      this.in = in;
    }

    @Override
    public void read(int count, LeafValues into) {
      for (int i = 0; i < count; i++) {
        int prefix = (int) prefixLengths.next();
        int suffix = (int) suffixLengths.next();
        int start = in.take(suffix);
        if (prefix < 0
            || prefix > previous.length
            || (type.physical() != PhysicalType.BYTE_ARRAY && prefix + suffix != type.length())) {
          throw ParquetFault.damaged("a page has a value of an impossible length");
        }
        previous = Arrays.copyOf(previous, prefix + suffix);
        System.arraycopy(in.array, start, previous, prefix, suffix);
        into.addBytes(previous, 0, previous.length);
      }
    }
  }

  /// `BYTE_STREAM_SPLIT`: the first byte of every value, then the second, and so on.
  final class ByteStreams implements ValueDecoder {
    private final ValueType type;
    private final int stride;
    private final PageBytes firstStream;

    ByteStreams(ValueType type, PageBytes in) {
      this.type = type;
      this.stride = in.remaining() / type.length();
      this.firstStream = in.slice(stride);
    }

    @Override
    public void read(int count, LeafValues into) {
      int start = firstStream.take(count);
      int length = type.length();
      byte[] joined = new byte[count * length + PageBytes.PADDING];
      for (int stream = 0; stream < length; stream++) {
        for (int i = 0; i < count; i++) {
          joined[i * length + stream] = firstStream.array[start + stream * stride + i];
        }
      }
      new Plain(type, new PageBytes(joined, 0, count * length)).read(count, into);
    }
  }
}
