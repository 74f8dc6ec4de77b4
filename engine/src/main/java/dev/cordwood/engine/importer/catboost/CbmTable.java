package dev.cordwood.engine.importer.catboost;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.io.ByteCursor;
import dev.cordwood.engine.model.Refusal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// A table of a FlatBuffers message, with fields by their number in the schema. Every offset is
/// checked, which the generated readers of the FlatBuffers library do not do.
final class CbmTable {
  /// Offsets may point at shared content. This bounds what a message can make its reader copy.
  private static final class Budget {
    long bytes;
  }

  private static final int READS_PER_BYTE = 16;

  private final ByteBuffer message;
  private final Budget budget;
  private final long start;

  private CbmTable(ByteBuffer message, Budget budget, long start) {
    this.message = message;
    this.budget = budget;
    this.start = start;
  }

  static CbmTable root(ByteBuffer message) {
    Budget budget = new Budget();
    budget.bytes = (long) READS_PER_BYTE * message.capacity() + 1024;
    return new CbmTable(message, budget, 0).tableAt(0);
  }

  int smallInt(int field) {
    long at = find(field);
    return at < 0 ? 0 : bytes(at, 1, 1).get();
  }

  int integer(int field, int ifAbsent) {
    long at = find(field);
    return at < 0 ? ifAbsent : bytes(at, 1, Integer.BYTES).getInt();
  }

  float float32(int field, float ifAbsent) {
    return Float.intBitsToFloat(integer(field, Float.floatToRawIntBits(ifAbsent)));
  }

  double float64(int field, double ifAbsent) {
    long at = find(field);
    return at < 0 ? ifAbsent : bytes(at, 1, Double.BYTES).getDouble();
  }

  CbmTable table(int field) {
    long at = find(field);
    if (at < 0) {
      throw Refusal.damaged("a required part is missing");
    }
    return tableAt(at);
  }

  /// The content of a vector of scalars or structs; empty when absent.
  ByteBuffer vector(int field, int entryBytes) {
    long at = find(field);
    if (at < 0) {
      return ByteBuffer.allocate(0);
    }
    long vector = follow(at);
    ByteBuffer content =
        bytes(vector + Integer.BYTES, bytes(vector, 1, Integer.BYTES).getInt(), entryBytes);
    budget.bytes -= content.capacity();
    if (budget.bytes < 0) {
      throw Refusal.damaged("its parts overlap");
    }
    return content;
  }

  String text(int field) {
    return UTF_8.decode(vector(field, 1)).toString();
  }

  int[] integers(int field) {
    ByteBuffer content = vector(field, Integer.BYTES);
    int[] values = new int[content.capacity() / Integer.BYTES];
    content.asIntBuffer().get(values);
    return values;
  }

  double[] floats(int field) {
    return Arrays.stream(integers(field)).mapToDouble(Float::intBitsToFloat).toArray();
  }

  double[] doubles(int field) {
    ByteBuffer content = vector(field, Double.BYTES);
    double[] values = new double[content.capacity() / Double.BYTES];
    content.asDoubleBuffer().get(values);
    return values;
  }

  List<CbmTable> tables(int field) {
    int count = vector(field, Integer.BYTES).capacity() / Integer.BYTES;
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> tableAt(follow(find(field)) + (long) i * Integer.BYTES))
        .toList();
  }

  private CbmTable tableAt(long offsetAt) {
    return new CbmTable(message, budget, follow(offsetAt));
  }

  private long follow(long offsetAt) {
    return offsetAt + Integer.toUnsignedLong(bytes(offsetAt, 1, Integer.BYTES).getInt());
  }

  /// Where a field's value is, or -1 when it is absent.
  private long find(int field) {
    long directory = start - bytes(start, 1, Integer.BYTES).getInt();
    int slot = 4 + 2 * field;
    int offset = slot < u16(directory) ? u16(directory + slot) : 0;
    return offset == 0 ? -1 : start + offset;
  }

  private int u16(long at) {
    return bytes(at, 1, Short.BYTES).getShort() & 0xFFFF;
  }

  private ByteBuffer bytes(long at, int count, int entryBytes) {
    ByteCursor cursor = new ByteCursor(message);
    cursor.take(at, 1);
    return cursor.take(count, entryBytes);
  }
}
