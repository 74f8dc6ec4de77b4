package dev.cordwood.table.parquet.format;

import java.util.Locale;

/// What the values of a leaf mean, from its logical type or else its older converted type.
///
/// @param length the bytes of a value; 0 where they vary, and for truth values
/// @param size the bits of an integer, or the precision of a decimal
/// @param scale the decimal places of a decimal, or of the seconds of a time
public record ValueType(
    PhysicalType physical, int length, Meaning meaning, int size, int scale, boolean isUtc) {
  public enum Meaning {
    BOOLEAN,
    INTEGER,
    UNSIGNED,
    HALF,
    FLOAT,
    DOUBLE,
    DECIMAL,
    DATE,
    TIME,
    TIMESTAMP,
    INTERVAL,
    UUID,
    TEXT,
    BYTES,
    /// Every value is null.
    NULL
  }

  private static final int MAX_DECIMAL_PLACES = 1000;

  /// An annotation that does not suit the physical type is ignored, as an unknown one is.
  static ValueType of(ThriftStruct element) {
    PhysicalType physical = PhysicalType.of(element.intOr(SchemaNode.TYPE, -1));
    ValueType bare =
        switch (physical) {
          case BOOLEAN -> new ValueType(physical, 0, Meaning.BOOLEAN, 0, 0, false);
          case INT32 -> new ValueType(physical, 4, Meaning.INTEGER, Integer.SIZE, 0, false);
          case INT64 -> new ValueType(physical, 8, Meaning.INTEGER, Long.SIZE, 0, false);
          case INT96 -> new ValueType(physical, 12, Meaning.TIMESTAMP, 0, 9, true);
          case FLOAT -> new ValueType(physical, 4, Meaning.FLOAT, 0, 0, false);
          case DOUBLE -> new ValueType(physical, 8, Meaning.DOUBLE, 0, 0, false);
          case BYTE_ARRAY -> new ValueType(physical, 0, Meaning.BYTES, 0, 0, false);
          case FIXED_LEN_BYTE_ARRAY -> {
            int length = element.intCount(SchemaNode.TYPE_LENGTH, "the length of a type");
            yield new ValueType(physical, length, Meaning.BYTES, 0, 0, false);
          }
        };
    ValueType annotated =
        element.has(SchemaNode.LOGICAL_TYPE)
            ? bare.byLogicalType(element.struct(SchemaNode.LOGICAL_TYPE))
            : bare.byConvertedType(element);
    return annotated.suits(bare.meaning) ? annotated : bare;
  }

  /// Whether every value is a number.
  public boolean isNumeric() {
    return switch (meaning) {
      case BOOLEAN, INTEGER, UNSIGNED, HALF, FLOAT, DOUBLE, DECIMAL, NULL -> true;
      case DATE, TIME, TIMESTAMP, INTERVAL, UUID, TEXT, BYTES -> false;
    };
  }

  public boolean isInstant() {
    return meaning == Meaning.DATE || meaning == Meaning.TIMESTAMP;
  }

  public boolean isFloating() {
    return meaning == Meaning.FLOAT || meaning == Meaning.DOUBLE || meaning == Meaning.HALF;
  }

  /// Differs between any two types, so it serves to compare them as well as in messages.
  public String describe() {
    String name = meaning.name().toLowerCase(Locale.ROOT);
    String storage =
        physical.name().toLowerCase(Locale.ROOT)
            + (physical == PhysicalType.FIXED_LEN_BYTE_ARRAY ? "(" + length + ")" : "");
    return switch (meaning) {
      case INTEGER -> "int" + size;
      case UNSIGNED -> "uint" + size;
      case DECIMAL -> "decimal(" + size + ", " + scale + ") in " + storage;
      case TIME, TIMESTAMP -> name + "(" + scale + (isUtc ? ", UTC" : "") + ") in " + storage;
      case BYTES -> storage;
      default -> name;
    };
  }

  /// The cases are the fields of the union `LogicalType`.
  private ValueType byLogicalType(ThriftStruct logical) {
    ThriftStruct details = logical.struct(logical.choice());
    int places = 3 * details.struct(2).choice();
    return switch (logical.choice()) {
      case 1, 4, 12 -> as(Meaning.TEXT, 0, 0, false); // STRING, ENUM, JSON
      case 5 -> as(Meaning.DECIMAL, details.intOr(2, 0), details.intOr(1, 0), false);
      case 6 -> as(Meaning.DATE, 0, 0, false);
      case 7 -> as(Meaning.TIME, 0, places, details.flagOr(1, true));
      case 8 -> as(Meaning.TIMESTAMP, 0, places, details.flagOr(1, true));
      case 10 -> integer(details.intOr(1, size), details.flagOr(2, true));
      case 11 -> as(Meaning.NULL, 0, 0, false);
      case 14 -> as(Meaning.UUID, 0, 0, false);
      case 15 -> as(Meaning.HALF, 0, 0, false);
      default -> this;
    };
  }

  /// The cases are the constants of `ConvertedType`.
  private ValueType byConvertedType(ThriftStruct element) {
    int converted = element.intOr(SchemaNode.CONVERTED_TYPE, -1);
    return switch (converted) {
      case 0, 4, 19 -> as(Meaning.TEXT, 0, 0, false); // UTF8, ENUM, JSON
      case 5 ->
          as(
              Meaning.DECIMAL,
              element.intOr(SchemaNode.PRECISION, 0),
              element.intOr(SchemaNode.SCALE, 0),
              false);
      case 6 -> as(Meaning.DATE, 0, 0, false);
      case 7, 8 -> as(Meaning.TIME, 0, converted == 7 ? 3 : 6, true);
      case 9, 10 -> as(Meaning.TIMESTAMP, 0, converted == 9 ? 3 : 6, true);
      case 11, 12, 13, 14 -> integer(Byte.SIZE << (converted - 11), false);
      case 15, 16, 17, 18 -> integer(Byte.SIZE << (converted - 15), true);
      case 21 -> as(Meaning.INTERVAL, 0, 0, false);
      default -> this;
    };
  }

  private boolean suits(Meaning bare) {
    boolean isWhole = bare == Meaning.INTEGER;
    boolean isBytes = bare == Meaning.BYTES;
    return switch (meaning) {
      case INTEGER, UNSIGNED -> isWhole;
      case DATE -> physical == PhysicalType.INT32;
      case TIME -> isWhole && scale >= 3 && scale <= 9;
      case TIMESTAMP -> physical == PhysicalType.INT64 && scale >= 3 && scale <= 9;
      case DECIMAL -> (isWhole || isBytes) && scale >= 0 && scale <= MAX_DECIMAL_PLACES;
      case HALF -> isBytes && length == 2;
      case INTERVAL -> isBytes && length == 12;
      case UUID -> isBytes && length == 16;
      case TEXT -> isBytes;
      case BOOLEAN, FLOAT, DOUBLE, BYTES, NULL -> true;
    };
  }

  private ValueType integer(int bits, boolean isSigned) {
    return as(isSigned ? Meaning.INTEGER : Meaning.UNSIGNED, bits, 0, false);
  }

  private ValueType as(Meaning newMeaning, int newSize, int newScale, boolean inUtc) {
    return new ValueType(physical, length, newMeaning, newSize, newScale, inUtc);
  }
}
