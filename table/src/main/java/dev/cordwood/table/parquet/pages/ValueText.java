package dev.cordwood.table.parquet.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.cells.BinaryCells;
import dev.cordwood.table.cells.JsonLiterals;
import dev.cordwood.table.parquet.format.ValueType;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.UUID;

/// Spells values without loss: numbers in their shortest form, and times in ISO 8601.
public final class ValueText {
  private ValueText() {}

  public static String at(ValueType type, LeafValues values, int index) {
    return switch (type.meaning()) {
      case BOOLEAN -> Boolean.toString(values.ints[index] != 0);
      case INTEGER -> Long.toString(ValueNumbers.whole(type, values, index));
      case UNSIGNED ->
          type.physical().isLong()
              ? Long.toUnsignedString(values.longs[index])
              : Integer.toUnsignedString(values.ints[index]);
      case HALF, FLOAT -> Float.toString((float) ValueNumbers.at(type, values, index));
      case DOUBLE -> Double.toString(ValueNumbers.at(type, values, index));
      case DECIMAL -> ValueNumbers.decimal(type, values, index).toPlainString();
      case DATE -> inUtc(type, values, index).toLocalDate().toString();
      case TIME -> inUtc(type, values, index).toLocalTime().toString();
      case TIMESTAMP ->
          type.isUtc()
              ? ValueNumbers.instant(type, values, index).toString()
              : inUtc(type, values, index).toString();
      case INTERVAL -> interval(ByteBuffer.wrap(values.bytesAt(index)));
      case UUID -> {
        ByteBuffer bytes = ByteBuffer.wrap(values.bytesAt(index));
        yield new UUID(bytes.getLong(), bytes.getLong()).toString();
      }
      case TEXT -> text(values, index);
      case BYTES -> BinaryCells.toText(values.bytesAt(index));
      case NULL -> "";
    };
  }

  /// Numbers and truth values are bare, and all else is a string.
  public static void appendJson(ValueType type, LeafValues values, int index, StringBuilder json) {
    if (type.isFloating() && !Double.isFinite(ValueNumbers.at(type, values, index))) {
      json.append(JsonLiterals.ofNonFinite(ValueNumbers.at(type, values, index)));
    } else if (type.meaning() == ValueType.Meaning.NULL) {
      json.append("null");
    } else if (type.isNumeric()) {
      json.append(at(type, values, index));
    } else {
      JsonLiterals.appendString(at(type, values, index), json);
    }
  }

  private static LocalDateTime inUtc(ValueType type, LeafValues values, int index) {
    Instant instant = ValueNumbers.instant(type, values, index);
    return LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
  }

  /// Months, days and milliseconds, as an ISO 8601 duration.
  private static String interval(ByteBuffer bytes) {
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    long months = Integer.toUnsignedLong(bytes.getInt());
    long days = Integer.toUnsignedLong(bytes.getInt());
    long millis = Integer.toUnsignedLong(bytes.getInt());
    return "P" + months + "M" + days + "DT" + BigDecimal.valueOf(millis, 3).toPlainString() + "S";
  }

  /// What is marked as text and is not UTF-8 must not be changed without a trace.
  private static String text(LeafValues values, int index) {
    String text = new String(values.bytes, values.offsets[index], values.lengthAt(index), UTF_8);
    return text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(UTF_8), values.bytesAt(index))
        ? text
        : BinaryCells.toText(values.bytesAt(index));
  }
}
