package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.importer.onnx.TensorCell.Decimal;
import dev.cordwood.engine.importer.onnx.TensorCell.Text;
import dev.cordwood.engine.importer.onnx.TensorCell.Whole;
import dev.cordwood.engine.io.ByteCursor;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// Reads a `TensorProto`, whose values are either in a field for their type or raw.
final class StoredTensors {
  private static final int DIMENSIONS = 1;
  private static final int TYPE = 2;
  private static final int FLOATS = 4;
  private static final int INT32S = 5;
  private static final int STRINGS = 6;
  private static final int INT64S = 7;
  private static final int RAW = 9;
  private static final int DOUBLES = 10;
  private static final int LOCATION = 14;

  private StoredTensors() {}

  static Tensor read(ProtoMessage tensor, GraphBudget budget) {
    Limits.check(tensor.count(DIMENSIONS), GraphBudget.MAX_RANK, "axes in one tensor");
    Shape shape =
        new Shape(
            Arrays.stream(tensor.integers(DIMENSIONS))
                .mapToObj(length -> Limits.check(length, Integer.MAX_VALUE, "cells along one axis"))
                .toList(),
            Shape.NO_BATCH);
    int size = budget.keep(shape.size());
    ElementType type = typeOf(tensor);
    if (type == ElementType.STRING) {
      Operator.requireCount("a tensor", tensor.count(STRINGS), size);
      return new Tensor(
          type, shape, tensor.texts(STRINGS).stream().<TensorCell>map(Text::new).toList());
    }
    // No number takes more than ten bytes and a key.
    if (tensor.byteCount() > 11L * size + (1 << 16)) {
      throw Refusal.damaged("a tensor of shape " + shape + " has too many values");
    }
    Stream<TensorCell> cells =
        type.isFloating()
            ? Arrays.stream(numbers(tensor)).mapToObj(Decimal::new)
            : Arrays.stream(wholes(tensor)).mapToObj(Whole::new);
    return new Tensor(type, shape, cells.toList());
  }

  /// The values of a tensor of any numeric type, whatever its shape.
  static double[] numbers(ProtoMessage tensor) {
    ElementType type = typeOf(tensor);
    if (!type.isFloating()) {
      return Arrays.stream(wholes(tensor)).asDoubleStream().toArray();
    }
    boolean narrow = type == ElementType.FLOAT;
    DoubleStream.Builder values = DoubleStream.builder();
    for (ByteCursor in = new ByteCursor(tensor.blob(RAW)); in.remaining() > 0; ) {
      values.add(narrow ? in.f32() : Double.longBitsToDouble(in.i64()));
    }
    Arrays.stream(narrow ? tensor.floats(FLOATS) : tensor.doubles(DOUBLES)).forEach(values);
    return values.build().toArray();
  }

  private static long[] wholes(ProtoMessage tensor) {
    int type = (int) tensor.integer(TYPE, 1);
    LongStream.Builder values = LongStream.builder();
    for (ByteCursor in = new ByteCursor(tensor.blob(RAW)); in.remaining() > 0; ) {
      values.add(
          switch (type) {
            case 3 -> (byte) in.u8();
            case 4 -> in.u8() | in.u8() << 8;
            case 5 -> (short) (in.u8() | in.u8() << 8);
            case 6 -> in.i32();
            case 7 -> in.i64();
            default -> in.u8();
          });
    }
    boolean wide = typeOf(tensor) == ElementType.INT64;
    Arrays.stream(tensor.integers(wide ? INT64S : INT32S)).forEach(values);
    return values.build().toArray();
  }

  private static ElementType typeOf(ProtoMessage tensor) {
    if (tensor.integer(LOCATION, 0) != 0) {
      throw Refusal.unsupported("a tensor is stored in another file; save the model as one file");
    }
    return ElementType.of(tensor.integer(TYPE, 1));
  }
}
