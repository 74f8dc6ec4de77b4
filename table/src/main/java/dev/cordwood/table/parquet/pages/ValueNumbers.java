package dev.cordwood.table.parquet.pages;

import dev.cordwood.table.cells.TimeText;
import dev.cordwood.table.parquet.format.PhysicalType;
import dev.cordwood.table.parquet.format.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/// Reads the values of a type that [ValueType#isNumeric] as the nearest doubles, and dates and
/// timestamps as seconds since 1970.
public final class ValueNumbers {
  private static final long DAY_SECONDS = 24 * 60 * 60;
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private ValueNumbers() {}

  /// Converts all values. The common types each have a loop that is small enough to compile early.
  public static void convert(ValueType type, LeafValues values, double[] into, int at) {
    switch (type.meaning()) {
      case FLOAT -> floats(values.ints, values.count, into, at);
      case DOUBLE -> doubles(values.longs, values.count, into, at);
      case INTEGER, BOOLEAN -> {
        if (type.physical().isLong()) {
          longs(values.longs, values.count, into, at);
        } else {
          ints(values.ints, values.count, into, at);
        }
      }
      default -> {
        for (int i = 0; i < values.count; i++) {
          into[at + i] = at(type, values, i);
        }
      }
    }
  }

  public static double at(ValueType type, LeafValues values, int index) {
    return switch (type.meaning()) {
      case FLOAT -> Float.intBitsToFloat(values.ints[index]);
      case DOUBLE -> Double.longBitsToDouble(values.longs[index]);
      case INTEGER, BOOLEAN -> (double) whole(type, values, index);
      case UNSIGNED ->
          type.physical().isLong()
              ? unsigned(values.longs[index])
              : (double) Integer.toUnsignedLong(values.ints[index]);
      case HALF -> {
        int start = values.offsets[index];
        yield Float.float16ToFloat(
            (short) ((values.bytes[start] & 0xFF) | (values.bytes[start + 1] << Byte.SIZE)));
      }
      case DECIMAL -> decimal(type, values, index).doubleValue();
      case DATE, TIMESTAMP -> {
        Instant instant = instant(type, values, index);
        yield TimeText.seconds(instant.getEpochSecond(), instant.getNano());
      }
      case TIME, INTERVAL, UUID, TEXT, BYTES, NULL -> Double.NaN;
    };
  }

  /// A value that is stored as an integer.
  public static long whole(ValueType type, LeafValues values, int index) {
    return type.physical().isLong() ? values.longs[index] : values.ints[index];
  }

  /// A date is its midnight, and a time of day is on the first day of 1970.
  static Instant instant(ValueType type, LeafValues values, int index) {
    if (type.physical() == PhysicalType.INT96) {
      ByteBuffer bytes = ByteBuffer.wrap(values.bytesAt(index)).order(ByteOrder.LITTLE_ENDIAN);
      long nanos = bytes.getLong();
      return Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_1970) * DAY_SECONDS, nanos);
    }
    long count = whole(type, values, index);
    return switch (type.scale()) {
      case 0 -> Instant.ofEpochSecond(count * DAY_SECONDS);
      case 3 -> Instant.ofEpochMilli(count);
      case 6 -> Instant.EPOCH.plus(count, ChronoUnit.MICROS);
      default -> Instant.ofEpochSecond(0, count);
    };
  }

  static BigDecimal decimal(ValueType type, LeafValues values, int index) {
    if (type.physical().isInt() || type.physical().isLong()) {
      return BigDecimal.valueOf(whole(type, values, index), type.scale());
    }
    int length = values.lengthAt(index);
    return new BigDecimal(
        length == 0 ? BigInteger.ZERO : new BigInteger(values.bytes, values.offsets[index], length),
        type.scale());
  }

  /// Halving keeps the lowest bit, so that the number is rounded only once.
  private static double unsigned(long bits) {
    return bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
  }

  private static void floats(int[] bits, int count, double[] into, int at) {
    for (int i = 0; i < count; i++) {
      into[at + i] = Float.intBitsToFloat(bits[i]);
    }
  }

  private static void doubles(long[] bits, int count, double[] into, int at) {
    for (int i = 0; i < count; i++) {
      into[at + i] = Double.longBitsToDouble(bits[i]);
    }
  }

  private static void ints(int[] numbers, int count, double[] into, int at) {
    for (int i = 0; i < count; i++) {
      into[at + i] = numbers[i];
    }
  }

  private static void longs(long[] numbers, int count, double[] into, int at) {
    for (int i = 0; i < count; i++) {
      into[at + i] = (double) numbers[i];
    }
  }
}
