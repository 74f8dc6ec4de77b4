package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.importer.onnx.TensorCell.Decimal;
import dev.cordwood.engine.importer.onnx.TensorCell.RowCount;
import dev.cordwood.engine.importer.onnx.TensorCell.Text;
import dev.cordwood.engine.importer.onnx.TensorCell.Whole;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/// Operators that make constants, or change a tensor's axes and not its values.
final class Shapes {
  private Shapes() {}

  static Tensor constant(Call call) {
    for (String name : List.of("value", "value_floats", "value_ints", "value_strings")) {
      if (call.operator.has(name)) {
        return call.operator.tensor(name, call.budget);
      }
    }
    if (call.operator.has("value_float")) {
      return scalar(ElementType.FLOAT, new Decimal(call.operator.number("value_float", 0)));
    } else if (call.operator.has("value_int")) {
      return scalar(ElementType.INT64, new Whole(call.operator.integer("value_int", 0)));
    } else if (call.operator.has("value_string")) {
      return scalar(ElementType.STRING, new Text(call.operator.text("value_string", "")));
    }
    throw Refusal.unsupported("sparse constants are not supported");
  }

  static Tensor scalar(ElementType type, TensorCell value) {
    return new Tensor(type, Shape.constant(), List.of(value));
  }

  static Tensor constantOfShape(Call call) {
    Tensor value =
        call.operator.has("value")
            ? call.operator.tensor("value", call.budget)
            : scalar(ElementType.FLOAT, new Decimal(0));
    Operator.requireCount("value", value.cells().size(), 1);
    return call.fill(value.type(), described(call.input().cells()), at -> value.cells().getFirst());
  }

  static Tensor shape(Call call) {
    Shape shape = call.input().shape();
    int end = clamped(call.operator.integer("end", shape.rank()), shape.rank());
    List<TensorCell> lengths = new ArrayList<>();
    for (int axis = clamped(call.operator.integer("start", 0), shape.rank()); axis < end; axis++) {
      lengths.add(lengthOf(shape, axis));
    }
    return Tensor.of(ElementType.INT64, lengths);
  }

  static Tensor expand(Call call) {
    Tensor x = call.input();
    return call.fill(x.type(), Shape.broadcast(x.shape(), described(call.input(1).cells())), x::at);
  }

  static Tensor reshape(Call call) {
    Tensor x = call.input();
    Shape old = x.shape();
    List<TensorCell> given =
        call.optionalInput(1).orElseGet(() -> call.operator.tensor("shape", call.budget)).cells();
    Limits.check(given.size(), GraphBudget.MAX_RANK, "axes in one tensor");
    List<TensorCell> lengths = new ArrayList<>(given);
    for (int axis = 0; axis < Math.min(old.rank(), lengths.size()); axis++) {
      if (lengths.get(axis).equals(new Whole(0)) && call.operator.integer("allowzero", 0) == 0) {
        lengths.set(axis, lengthOf(old, axis));
      }
    }
    int inferred = lengths.indexOf(new Whole(-1));
    if (inferred >= 0) {
      lengths.set(inferred, new Whole(1));
      Shape others = described(lengths);
      int length = old.size() / Math.max(1, others.size());
      boolean takesBatch = old.isBatched() && !others.isBatched();
      lengths.set(inferred, takesBatch ? new RowCount(length) : new Whole(length));
    }
    Shape shape = described(lengths);
    // A graph that was exported for batches of one row has a plain 1 in their place.
    boolean forOneRow = old.isBatched() && !shape.isBatched() && shape.rank() > 0;
    return regrouped(x, forOneRow ? new Shape(shape.lengths(), 0) : shape);
  }

  static Tensor flatten(Call call) {
    return flattened(call.input(), call.operator.integer("axis", 1));
  }

  /// As a matrix of the axes before `givenAxis` by those from it on.
  static Tensor flattened(Tensor x, long givenAxis) {
    Shape old = x.shape();
    int axis = givenAxis == old.rank() ? old.rank() : old.axis(givenAxis);
    int batchAxis = !old.isBatched() ? Shape.NO_BATCH : old.batchAxis() < axis ? 0 : 1;
    return regrouped(
        x, new Shape(List.of(old.size(0, axis), old.size(axis, old.rank())), batchAxis));
  }

  static Tensor squeeze(Call call) {
    Shape shape = call.input().shape();
    long[] given = call.longs("axes", 1);
    IntStream axes =
        given.length > 0
            ? Arrays.stream(given).mapToInt(shape::rowAxis)
            : IntStream.range(0, shape.rank())
                .filter(axis -> shape.length(axis) == 1 && axis != shape.batchAxis());
    return without(call.input(), axes.toArray());
  }

  /// Drops axes of length 1.
  static Tensor without(Tensor x, int... axes) {
    Shape shape = x.shape();
    for (int axis : Arrays.stream(axes).distinct().sorted().boxed().toList().reversed()) {
      shape = shape.replacing(axis, axis + 1, Shape.constant());
    }
    return x.withShape(shape);
  }

  static Tensor unsqueeze(Call call) {
    Shape shape = call.input().shape();
    long[] given = call.longs("axes", 1);
    int rank = shape.rank() + given.length;
    int[] axes = Arrays.stream(given).mapToInt(axis -> Shape.position(axis, rank)).toArray();
    Arrays.sort(axes);
    for (int axis : axes) {
      int at = Shape.position(axis, shape.rank() + 1);
      shape = shape.replacing(at, at, Shape.constant(1));
    }
    return call.input().withShape(shape);
  }

  static Tensor transpose(Call call) {
    Shape shape = call.input().shape();
    List<Integer> order =
        call.operator.has("perm")
            ? Arrays.stream(call.operator.tensor("perm", call.budget).longs())
                .mapToObj(shape::axis)
                .toList()
            : IntStream.range(0, shape.rank()).boxed().toList().reversed();
    return transposed(call.input(), order, call);
  }

  /// `order` has the old number of each new axis.
  static Tensor transposed(Tensor x, List<Integer> order, Call call) {
    Shape old = x.shape();
    if (order.size() != old.rank() || Set.copyOf(order).size() != old.rank()) {
      throw Refusal.damaged("it does not reorder the axes of " + old);
    }
    Shape shape =
        new Shape(order.stream().map(old::length).toList(), order.indexOf(old.batchAxis()));
    int[] source = new int[old.rank()];
    return call.fill(
        x.type(),
        shape,
        at -> {
          Arrays.setAll(source, axis -> at[order.indexOf(axis)]);
          return x.at(source);
        });
  }

  /// The same cells on other axes. Each row keeps its own only if the batch axis has as many cells
  /// before it as it had.
  static Tensor regrouped(Tensor x, Shape shape) {
    Shape old = x.shape();
    if (old.isBatched() != shape.isBatched()
        || old.size(0, old.batchAxis()) != shape.size(0, shape.batchAxis())) {
      throw Shape.mixesRows();
    }
    return x.withShape(shape);
  }

  private static TensorCell lengthOf(Shape shape, int axis) {
    int length = shape.length(axis);
    return axis == shape.batchAxis() ? new RowCount(length) : new Whole(length);
  }

  /// The shape whose lengths the cells are.
  private static Shape described(List<TensorCell> lengths) {
    Shape shape = Shape.constant();
    for (TensorCell length : lengths) {
      Shape axis =
          switch (length) {
            case RowCount rows -> new Shape(List.of(rows.factor()), 0);
            case Whole whole ->
                Shape.constant(
                    Limits.check(whole.value(), Integer.MAX_VALUE, "cells along one axis"));
            default -> throw Refusal.unsupported("a shape depends on the values of the rows");
          };
      shape = shape.replacing(shape.rank(), shape.rank(), axis);
    }
    return shape;
  }

  private static int clamped(long axis, int rank) {
    return Math.clamp(axis < 0 ? axis + rank : axis, 0, rank);
  }
}
