package dev.cordwood.trainer.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.model.FormatNames;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/// Reads what a [StateWriter] wrote. No stored length can make it allocate more than it was given.
public final class StateReader {
  private final ByteBuffer bytes;
  int version;

  StateReader(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  /// The version of the format that wrote these fields.
  public int version() {
    return version;
  }

  /// Refuses fields that do not fit together.
  public void require(boolean holds, String problem) {
    if (!holds) {
      throw damaged(problem);
    }
  }

  public boolean readBoolean() {
    return next(1).get() != 0;
  }

  public int readInt() {
    return next(Integer.BYTES).getInt();
  }

  public long readLong() {
    return next(Long.BYTES).getLong();
  }

  public double readDouble() {
    return next(Double.BYTES).getDouble();
  }

  public String readString() {
    return new String(readBytes(), UTF_8);
  }

  public <E extends Enum<E>> E readEnum(StoredIds<E> ids) {
    return ids.constantOf(readString());
  }

  public byte[] readBytes() {
    byte[] values = new byte[readLength(1)];
    bytes.get(values);
    return values;
  }

  public int[] readInts() {
    int[] values = new int[readLength(Integer.BYTES)];
    Arrays.setAll(values, index -> bytes.getInt());
    return values;
  }

  public float[] readFloats() {
    float[] values = new float[readLength(Float.BYTES)];
    for (int i = 0; i < values.length; i++) {
      values[i] = bytes.getFloat();
    }
    return values;
  }

  public double[] readDoubles() {
    double[] values = new double[readLength(Double.BYTES)];
    Arrays.setAll(values, i -> bytes.getDouble());
    return values;
  }

  /// For an array whose length follows from earlier fields.
  public double[] readDoubles(int length) {
    double[] values = readDoubles();
    require(values.length == length, "an array has " + values.length + " values for " + length);
    return values;
  }

  /// A list that may be changed. Each item must take at least one byte.
  public <T> List<T> readList(Supplier<T> readItem) {
    List<T> items = new ArrayList<>();
    for (int left = readLength(1); left > 0; left--) {
      items.add(readItem.get());
    }
    return items;
  }

  public List<String> readStrings() {
    return readList(this::readString);
  }

  public Schema readSchema() {
    int signedCount = readInt();
    int featureCount = Math.abs(signedCount);
    List<String> names = readStrings();
    require(names.isEmpty() || names.size() == featureCount, "not every feature has a name");
    Schema schema = names.isEmpty() ? Schema.of(featureCount) : Schema.of(names);
    for (int left = readLength(1); left > 0; left--) {
      int feature = readInt();
      schema =
          feature < 0
              ? schema.withValueFormat(~feature, readValueFormat())
              : schema.withCategories(feature, readStrings());
    }
    return (signedCount < 0 ? schema.withAbsentAsZero() : schema).withClasses(readStrings());
  }

  static DataException damaged(String problem) {
    return new DataException("the saved learner is damaged: " + problem);
  }

  boolean isAtEnd() {
    return !bytes.hasRemaining();
  }

  private ValueFormat readValueFormat() {
    try {
      return FormatNames.parse(
          readString(), Optional.of(readString()).filter(unit -> !unit.isEmpty()));
    } catch (Refusal unknown) {
      throw new DataException(String.valueOf(unknown.getMessage()));
    }
  }

  private int readLength(int itemBytes) {
    int length = readInt();
    require(length >= 0 && length <= bytes.remaining() / itemBytes, "a length is " + length);
    return length;
  }

  private ByteBuffer next(int count) {
    require(bytes.remaining() >= count, "a field is missing");
    return bytes;
  }
}
