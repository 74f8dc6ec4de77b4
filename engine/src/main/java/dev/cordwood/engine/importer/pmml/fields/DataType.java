package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.kernels.layout.Precision;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;

/// The type of a field. Every value is held as a number: a truth value as 0 or 1, a date as seconds
/// since 1970 UTC, and text as a code of some [TextCodes].
public enum DataType {
  // From the narrowest number to the widest.
  BOOLEAN,
  INTEGER,
  FLOAT,
  DOUBLE,
  DATE,
  DATE_TIME,
  STRING;

  static final int SECONDS_A_DAY = 86_400;

  /// The type in an element's `dataType`. Counts of days or seconds are integers.
  public static DataType of(Element element, DataType otherwise) {
    String name = element.optional("dataType");
    return switch (name) {
      case null -> otherwise;
      case "boolean" -> BOOLEAN;
      case "integer" -> INTEGER;
      case "float" -> FLOAT;
      case "double" -> DOUBLE;
      case "date" -> DATE;
      case "dateTime" -> DATE_TIME;
      case "string" -> STRING;
      default -> throw element.unsupportedChoice("dataType");
    };
  }

  /// The type that a model computes in.
  public static DataType ofMathContext(Element model) {
    return switch (model.choice("mathContext", "double")) {
      case "float" -> FLOAT;
      case "double" -> DOUBLE;
      default -> throw model.unsupportedChoice("mathContext");
    };
  }

  /// The type of a constant that declares none.
  static DataType guess(String text) {
    if (text.matches("[+-]?\\d{1,10}") && Math.abs(Long.parseLong(text)) <= Integer.MAX_VALUE) {
      return INTEGER;
    }
    return text.contains(".") && !Double.isNaN(DOUBLE.parse(text)) ? DOUBLE : STRING;
  }

  boolean isTime() {
    return this == DATE || this == DATE_TIME;
  }

  /// The type of arithmetic on both.
  DataType wider(DataType other) {
    return compareTo(other) >= 0 ? this : other;
  }

  public Precision precision() {
    return this == FLOAT || this == BOOLEAN ? Precision.FLOAT32 : Precision.FLOAT64;
  }

  /// The value of some text, or NaN if it has none. An integer may be compared with a fraction.
  public double parse(String written) {
    String text = written.strip();
    try {
      return switch (this) {
        case DATE -> LocalDate.parse(text).atStartOfDay().toEpochSecond(ZoneOffset.UTC);
        case DATE_TIME -> {
          Instant time = LocalDateTime.parse(text).toInstant(ZoneOffset.UTC);
          yield time.getEpochSecond() + time.getNano() / 1e9;
        }
        default -> parseNumber(text);
      };
    } catch (DateTimeException | NumberFormatException e) {
      return Double.NaN;
    }
  }

  /// A number as text, as Java writes it.
  String format(double value) {
    return switch (this) {
      case BOOLEAN -> Boolean.toString(value != 0);
      case INTEGER -> Long.toString((long) value);
      case FLOAT -> Float.toString((float) value);
      default -> Double.toString(value);
    };
  }

  @Override
  public String toString() {
    return this == DATE_TIME ? "dateTime" : name().toLowerCase(Locale.ROOT);
  }

  private double parseNumber(String text) {
    char last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
    if (Character.isDigit(last) || last == '.') {
      return this == FLOAT ? Float.parseFloat(text) : Double.parseDouble(text);
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true" -> 1;
      case "false" -> 0;
      case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> Double.NaN;
    };
  }
}
