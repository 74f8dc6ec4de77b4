package dev.cordwood.server.openinference;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.input.RequestCells;
import dev.cordwood.server.limits.RequestLimits;
import dev.cordwood.server.protocol.ResultType;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;

/// The type of a tensor's elements.
enum Datatype {
  BOOL(1),
  UINT8(1),
  UINT16(2),
  UINT32(4),
  UINT64(8),
  INT8(1),
  INT16(2),
  INT32(4),
  INT64(8),
  FP16(2),
  BF16(2),
  FP32(4),
  FP64(8),
  BYTES(4);

  /// The bytes of an element in binary; for [#BYTES], those of the length in front of it.
  final int size;

  Datatype(int size) {
    this.size = size;
  }

  static Datatype named(String name) {
    try {
      return valueOf(name);
    } catch (IllegalArgumentException unknown) {
      throw bad(
          "there is no datatype %s; there are %s"
              .formatted(quote(name), Arrays.toString(values())));
    }
  }

  static Datatype of(ResultType type) {
    return switch (type) {
      case FLOAT -> FP32;
      case INTEGER -> INT32;
      case CLASS_NAME -> BYTES;
    };
  }

  /// Reads one element of little-endian data.
  ///
  /// @throws BufferUnderflowException if the data ends first
  void read(ByteBuffer data, RequestCells cells) {
    switch (this) {
      case BOOL -> cells.addTruth(data.get() != 0);
      case UINT8 -> cells.addWhole(Byte.toUnsignedLong(data.get()));
      case UINT16 -> cells.addWhole(Short.toUnsignedLong(data.getShort()));
      case UINT32 -> cells.addWhole(Integer.toUnsignedLong(data.getInt()));
      case UINT64 -> addUnsigned(data.getLong(), cells);
      case INT8 -> cells.addWhole(data.get());
      case INT16 -> cells.addWhole(data.getShort());
      case INT32 -> cells.addWhole(data.getInt());
      case INT64 -> cells.addWhole(data.getLong());
      case FP16 -> cells.addNumber(Float.float16ToFloat(data.getShort()));
      case BF16 -> cells.addNumber(Float.intBitsToFloat(data.getShort() << Short.SIZE));
      case FP32 -> cells.addNumber(data.getFloat());
      case FP64 -> cells.addNumber(data.getDouble());
      case BYTES -> addText(data, cells);
    }
  }

  /// Gives numbers that came as JSON the value that they would have had in binary, or marks the
  /// first that this type cannot hold. Null stays a missing value, and text stays text.
  void coerce(RequestCells cells, int first, int end) {
    if (this == FP64 || this == BYTES) {
      return;
    }
    for (int cell = first; cell < end; cell++) {
      RequestCells.Kind kind = cells.kind(cell);
      double number =
          kind == RequestCells.Kind.NUMBER || kind == RequestCells.Kind.WHOLE
              ? cells.number(cell)
              : Double.NaN;
      if (Double.isNaN(number)) {
        continue;
      }
      if (this == FP32) {
        cells.setNumber(cell, (float) number);
      } else if (this == FP16) {
        cells.setNumber(cell, Float.float16ToFloat(Float.floatToFloat16((float) number)));
      } else if (this == BF16) {
        cells.setNumber(cell, Float.intBitsToFloat(Float.floatToIntBits((float) number) & ~0xFFFF));
      } else if (!holdsWhole(number)) {
        cells.setFault(cell, cells.text(cell) + " is not of the datatype " + this);
        return;
      } else if (this == BOOL) {
        cells.setTruth(cell, number != 0);
      }
    }
  }

  private boolean holdsWhole(double number) {
    boolean isSigned = this == INT8 || this == INT16 || this == INT32 || this == INT64;
    double span = Math.scalb(1.0, this == BOOL ? 1 : size * Byte.SIZE);
    double lowest = isSigned ? -span / 2 : 0;
    return number == Math.rint(number) && number >= lowest && number <= lowest + span - 1;
  }

  private static void addUnsigned(long bits, RequestCells cells) {
    if (bits >= 0) {
      cells.addWhole(bits);
    } else {
      cells.addText(Long.toUnsignedString(bits));
    }
  }

  private static void addText(ByteBuffer data, RequestCells cells) {
    int length = data.getInt();
    if (length < 0 || length > data.remaining()) {
      throw new BufferUnderflowException();
    }
    ByteBuffer element = data.slice(data.position(), length);
    data.position(data.position() + length);
    if (length > RequestLimits.TEXT_CHARS) {
      cells.addFault("is longer than " + RequestLimits.TEXT_CHARS + " bytes");
      return;
    }
    try {
      cells.addText(UTF_8.newDecoder().decode(element).toString());
    } catch (CharacterCodingException notText) {
      cells.addFault("is not UTF-8");
    }
  }
}
