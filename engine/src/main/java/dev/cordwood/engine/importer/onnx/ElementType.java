package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Precision;

/// The types of tensors. Integers narrower than 32 bits are read as [#INT32].
enum ElementType {
  FLOAT,
  DOUBLE,
  INT32,
  INT64,
  BOOLEAN,
  STRING;

  /// By its number in `TensorProto.DataType`.
  static ElementType of(long number) {
    return switch (Math.clamp(number, 0, Integer.MAX_VALUE)) {
      case 1 -> FLOAT;
      case 2, 3, 4, 5, 6 -> INT32;
      case 7 -> INT64;
      case 8 -> STRING;
      case 9 -> BOOLEAN;
      case 11 -> DOUBLE;
      default -> throw Refusal.unsupported("tensors of type " + number + " are not supported");
    };
  }

  boolean isInteger() {
    return this == INT32 || this == INT64;
  }

  boolean isFloating() {
    return this == FLOAT || this == DOUBLE;
  }

  /// What its arithmetic is done in.
  Precision precision() {
    return this == FLOAT || this == BOOLEAN ? Precision.FLOAT32 : Precision.FLOAT64;
  }
}
