package dev.cordwood.trainer.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.model.FormatNames;
import dev.cordwood.trainer.Schema;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/// Writes a learner's fields, little-endian. Arrays, lists and text start with their length.
public final class StateWriter {
  private static final int MAX_BYTES = Integer.MAX_VALUE - 16;

  private ByteBuffer bytes = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);

  StateWriter() {}

  public void writeBoolean(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
  }

  public void writeInt(int value) {
    room(Integer.BYTES).putInt(value);
  }

  public void writeLong(long value) {
    room(Long.BYTES).putLong(value);
  }

  public void writeDouble(double value) {
    room(Double.BYTES).putDouble(value);
  }

  public void writeString(String text) {
    writeBytes(text.getBytes(UTF_8));
  }

  public <E extends Enum<E>> void writeEnum(StoredIds<E> ids, E constant) {
    writeString(ids.idOf(constant));
  }

  public void writeBytes(byte[] values) {
    writeInt(values.length);
    writeRaw(values);
  }

  public void writeInts(int[] values) {
    writeInt(values.length);
    for (int value : values) {
      writeInt(value);
    }
  }

  public void writeFloats(float[] values) {
    writeInt(values.length);
    for (float value : values) {
      room(Float.BYTES).putFloat(value);
    }
  }

  public void writeDoubles(double[] values) {
    writeInt(values.length);
    for (double value : values) {
      writeDouble(value);
    }
  }

  public <T> void writeList(Collection<T> items, Consumer<? super T> writeItem) {
    writeInt(items.size());
    items.forEach(writeItem);
  }

  public void writeStrings(Collection<String> texts) {
    writeList(texts, this::writeString);
  }

  /// The number of features is negated when an absent entry is 0.
  public void writeSchema(Schema schema) {
    writeInt(schema.absentValue() == 0 ? -schema.featureCount() : schema.featureCount());
    writeStrings(schema.featureNames());
    Map<Integer, ValueFormat> formats = schema.valueFormats();
    writeList(
        IntStream.range(0, schema.featureCount())
            .filter(feature -> schema.isCategorical(feature) || formats.containsKey(feature))
            .boxed()
            .toList(),
        feature -> {
          ValueFormat format = formats.get(feature);
          if (format == null) {
            writeInt(feature);
            writeStrings(schema.categories(feature));
          } else {
            writeInt(~feature);
            writeString(FormatNames.of(format));
            writeString(format.unit());
          }
        });
    writeStrings(schema.classNames());
  }

  void writeRaw(byte[] values) {
    room(values.length).put(values);
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  private ByteBuffer room(int count) {
    if (bytes.remaining() < count) {
      long needed = (long) bytes.position() + count;
      if (needed > MAX_BYTES) {
        throw new IllegalStateException("a learner of more than 2 GiB cannot be saved");
      }
      int capacity = Math.clamp(2L * bytes.capacity(), (int) needed, MAX_BYTES);
      bytes = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(bytes.flip());
    }
    return bytes;
  }
}
