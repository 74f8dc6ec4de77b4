package dev.cordwood.engine.importer.onnx;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.io.ByteCursor;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/// A protobuf message, with fields by number. protobuf-java would bring `Unsafe`, and the JVM's
/// warning about it, to every service that scores.
final class ProtoMessage {
  private static final int VARINT = 0;
  private static final int FIXED64 = 1;
  private static final int BYTES = 2;
  private static final int FIXED32 = 5;

  @FunctionalInterface
  private interface Visitor {
    /// `in` is at the field's value, which the visitor must read.
    void visit(int wireType, ByteCursor in);
  }

  private final ByteBuffer bytes;

  ProtoMessage(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  /// The messages of a repeated field, which are counted before they are kept.
  List<ProtoMessage> messages(int field, int limit, String what) {
    Limits.check(count(field), limit, what);
    List<ProtoMessage> messages = new ArrayList<>();
    forEachBlob(field, blob -> messages.add(new ProtoMessage(blob)));
    return messages;
  }

  /// How often a field occurs. Packed numbers occur once.
  int count(int field) {
    int[] count = {0};
    scan(
        field,
        (wireType, in) -> {
          skip(wireType, in);
          count[0]++;
        });
    return count[0];
  }

  /// How many numbers a field has, packed or not. `width` is their bytes, or 0 for varints.
  long numberCount(int field, int width) {
    long[] count = {0};
    scan(
        field,
        (wireType, in) -> {
          if (wireType != BYTES) {
            skip(wireType, in);
            count[0]++;
            return;
          }
          ByteBuffer packed = in.take(varint(in), 1);
          count[0] +=
              width > 0
                  ? packed.remaining() / width
                  : IntStream.range(packed.position(), packed.limit())
                      .filter(at -> packed.get(at) >= 0)
                      .count();
        });
    return count[0];
  }

  int byteCount() {
    return bytes.remaining();
  }

  /// Empty when the field is absent.
  ProtoMessage message(int field) {
    return new ProtoMessage(blob(field));
  }

  ByteBuffer blob(int field) {
    ByteBuffer[] last = {ByteBuffer.allocate(0)};
    forEachBlob(field, blob -> last[0] = blob);
    return last[0];
  }

  String text(int field) {
    return UTF_8.decode(blob(field)).toString();
  }

  /// Equal texts share one string, since a list of modes repeats a few of them for every node.
  List<String> texts(int field) {
    Map<String, String> shared = new HashMap<>();
    List<String> texts = new ArrayList<>();
    scan(
        field,
        (wireType, in) -> {
          expect(wireType, BYTES);
          texts.add(shared.computeIfAbsent(in.text(varint(in)), text -> text));
        });
    return texts;
  }

  long integer(int field, long ifAbsent) {
    long[] all = integers(field);
    return all.length == 0 ? ifAbsent : all[all.length - 1];
  }

  long[] integers(int field) {
    return repeated(field, VARINT);
  }

  double[] floats(int field) {
    return Arrays.stream(repeated(field, FIXED32))
        .mapToDouble(bits -> Float.intBitsToFloat((int) bits))
        .toArray();
  }

  double[] doubles(int field) {
    return Arrays.stream(repeated(field, FIXED64)).mapToDouble(Double::longBitsToDouble).toArray();
  }

  private void forEachBlob(int field, Consumer<ByteBuffer> action) {
    scan(
        field,
        (wireType, in) -> {
          expect(wireType, BYTES);
          action.accept(in.take(varint(in), 1));
        });
  }

  /// Numbers may come one by one, or packed.
  private long[] repeated(int field, int itemType) {
    LongStream.Builder items = LongStream.builder();
    scan(
        field,
        (wireType, in) -> {
          if (wireType == BYTES) {
            for (ByteCursor packed = new ByteCursor(in.take(varint(in), 1));
                packed.remaining() > 0; ) {
              items.add(scalar(itemType, packed));
            }
          } else {
            expect(wireType, itemType);
            items.add(scalar(itemType, in));
          }
        });
    return items.build().toArray();
  }

  private void scan(int field, Visitor visitor) {
    for (ByteCursor in = new ByteCursor(bytes); in.remaining() > 0; ) {
      long key = varint(in);
      int wireType = (int) key & 7;
      if (key >>> 3 == field) {
        visitor.visit(wireType, in);
      } else {
        skip(wireType, in);
      }
    }
  }

  private static void skip(int wireType, ByteCursor in) {
    if (wireType == BYTES) {
      in.take(varint(in), 1);
    } else {
      scalar(wireType, in);
    }
  }

  private static long scalar(int wireType, ByteCursor in) {
    return switch (wireType) {
      case VARINT -> varint(in);
      case FIXED64 -> in.i64();
      case FIXED32 -> in.i32();
      default -> throw Refusal.damaged("its protobuf has wire type " + wireType);
    };
  }

  private static long varint(ByteCursor in) {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = in.u8();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw Refusal.damaged("its protobuf has a number that never ends");
  }

  private static void expect(int wireType, int expected) {
    if (wireType != expected) {
      throw Refusal.damaged("a protobuf field has the wrong type");
    }
  }
}
