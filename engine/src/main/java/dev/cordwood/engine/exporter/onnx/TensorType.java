package dev.cordwood.engine.exporter.onnx;

import java.util.Arrays;

/// The types of the cells of a graph's tensors, and `TensorProto`s of them.
enum TensorType {
  FLOAT(1),
  INT64(7),
  STRING(8),
  DOUBLE(11);

  // The fields of `TensorProto`.
  private static final int DIMS = 1;
  private static final int DATA_TYPE = 2;
  private static final int RAW_DATA = 9;

  /// Its number in `TensorProto.DataType`.
  final int id;

  TensorType(int id) {
    this.id = id;
  }

  /// A vector of this length, as yet without its cells.
  ProtoWriter vector(int length) {
    return new ProtoWriter().integer(DIMS, length).integer(DATA_TYPE, id);
  }

  ProtoWriter vectorOf(double... values) {
    return vector(values.length).nested(RAW_DATA, raw(values));
  }

  static ProtoWriter vectorOfIntegers(long... values) {
    ProtoWriter raw = new ProtoWriter();
    Arrays.stream(values).forEach(value -> raw.fixed(value, Long.BYTES));
    return INT64.vector(values.length).nested(RAW_DATA, raw);
  }

  /// Numbers of a floating type as raw data, which is also how protobuf packs them.
  ProtoWriter raw(double... values) {
    ProtoWriter raw = new ProtoWriter();
    for (double value : values) {
      if (this == FLOAT) {
        raw.fixed(Float.floatToRawIntBits((float) value), Float.BYTES);
      } else {
        raw.fixed(Double.doubleToRawLongBits(value), Double.BYTES);
      }
    }
    return raw;
  }
}
