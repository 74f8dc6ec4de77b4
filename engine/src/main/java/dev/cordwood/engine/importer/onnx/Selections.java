package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.onnx.TensorCell.Choice;
import dev.cordwood.engine.importer.onnx.TensorCell.Computed;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.importer.onnx.TensorCell.Decimal;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/// Operators that join tensors, or take some of their cells.
final class Selections {
  private Selections() {}

  static Tensor concat(Call call) {
    return joined(call.inputs(), call.operator.integer("axis", 1), call);
  }

  /// A sequence can only be a graph's output, so it stands for each row's values in turn.
  static Tensor sequence(Call call) {
    return joined(call.inputs().stream().map(x -> Shapes.flattened(x, 1)).toList(), 1, call);
  }

  /// Each input is cut or padded with zeros to its declared width.
  static Tensor featureVectorizer(Call call) {
    List<Tensor> inputs = call.inputs();
    int[] widths = call.operator.integers("inputdimensions", inputs.size());
    List<Tensor> parts = new ArrayList<>();
    for (int i = 0; i < widths.length; i++) {
      List<TensorCell> row = Casts.to(ElementType.FLOAT, inputs.get(i), call).row();
      parts.add(
          call.fill(
              ElementType.FLOAT,
              Shape.rowsOf(widths[i]),
              at -> at[1] < row.size() ? row.get(at[1]) : new Decimal(0)));
    }
    return joined(parts, 1, call);
  }

  /// Takes all its indices along the last axis, whatever their shape.
  static Tensor arrayFeatureExtractor(Call call) {
    Tensor given = call.input();
    Tensor x = given.withShape(given.shape().paddedTo(Math.max(2, given.shape().rank())));
    Shape indices = call.input(1).shape();
    Shape flat = new Shape(List.of(indices.size()), indices.isBatched() ? 0 : Shape.NO_BATCH);
    return gathered(x, x.shape().rowAxis(-1), Shapes.regrouped(call.input(1), flat), call);
  }

  static Tensor gather(Call call) {
    int axis = call.input().shape().rowAxis(call.operator.integer("axis", 0));
    return gathered(call.input(), axis, call.input(1), call);
  }

  static Tensor gatherElements(Call call) {
    Tensor x = call.input();
    Tensor indices = call.input(1);
    Shape shape = x.shape();
    int axis = shape.rowAxis(call.operator.integer("axis", 0));
    if (indices.shape().rank() != shape.rank()) {
      throw Refusal.damaged("its indices have other axes than its data");
    }
    int batchAxis = indices.shape().batchAxis();
    if (batchAxis != shape.batchAxis() && (shape.isBatched() || batchAxis != axis)) {
      throw Shape.mixesRows();
    }
    for (int other = 0; other < shape.rank(); other++) {
      if (other != axis && indices.shape().length(other) > shape.length(other)) {
        throw Refusal.damaged("its indices reach beyond its data");
      }
    }
    return call.fill(
        x.type(),
        indices.shape(),
        at -> {
          TensorCell index = indices.at(at);
          IntFunction<TensorCell> cellAt =
              i -> {
                at[axis] = i;
                return x.at(at);
              };
          return pick(
              Tensor.onDemand(x.type(), Shape.constant(shape.length(axis)), cellAt), index, call);
        });
  }

  static Tensor slice(Call call) {
    long[] starts = call.longs("starts", 1);
    long[] ends = call.longs("ends", 2);
    long[] axes = call.longs("axes", 3);
    long[] steps = call.longs("steps", 4);
    Operator.requireCount("ends", ends.length, starts.length);
    Operator.requireCount("axes", axes.length, axes.length == 0 ? 0 : starts.length);
    Operator.requireCount("steps", steps.length, steps.length == 0 ? 0 : starts.length);
    Tensor x = call.input();
    for (int i = 0; i < starts.length; i++) {
      long axis = axes.length == 0 ? i : axes[i];
      long step = steps.length == 0 ? 1 : steps[i];
      boolean takesAll = starts[i] == 0 && ends[i] >= Integer.MAX_VALUE && step == 1;
      x = takesAll ? x : sliced(x, x.shape().rowAxis(axis), starts[i], ends[i], step, call);
    }
    return x;
  }

  static List<Tensor> split(Call call) {
    Tensor x = call.input();
    int axis = x.shape().rowAxis(call.operator.integer("axis", 0));
    int count = call.operator.outputs.size();
    long[] lengths = call.longs("split", 1);
    Operator.requireCount("split", lengths.length, lengths.length == 0 ? 0 : count);
    List<Tensor> parts = new ArrayList<>();
    long start = 0;
    for (int i = 0; i < count; i++) {
      long length =
          lengths.length == 0
              ? Math.ceilDiv(x.shape().length(axis), count)
              : Limits.check(lengths[i], Integer.MAX_VALUE, "cells along one axis");
      parts.add(sliced(x, axis, start, start + length, 1, call));
      start += length;
    }
    return parts;
  }

  private static Tensor joined(List<Tensor> parts, long givenAxis, Call call) {
    Tensor first = parts.getFirst();
    int axis = first.shape().axis(givenAxis);
    Shape others = first.shape().replacing(axis, axis + 1, Shape.constant(1));
    long length = 0;
    for (Tensor part : parts) {
      Shape own = part.shape().replacing(part.shape().axis(axis), axis + 1, Shape.constant(1));
      if (!own.lengths().equals(others.lengths()) || part.type() != first.type()) {
        throw Refusal.damaged(
            "it joins %s %s and %s %s"
                .formatted(first.type(), first.shape(), part.type(), part.shape()));
      }
      others = Shape.broadcast(others, own);
      length += part.shape().length(axis);
    }
    int total = Limits.check(length, GraphBudget.MAX_TENSOR_CELLS, "cells along one axis");
    Shape shape = others.replacing(axis, axis + 1, Shape.constant(total));
    List<TensorCell> cells = new ArrayList<>(call.budget.keep(shape.size()));
    call.budget.spend((long) shape.size(0, axis) * parts.size());
    for (int outer = 0; outer < shape.size(0, axis); outer++) {
      for (Tensor part : parts) {
        int run = part.shape().size(axis, shape.rank());
        cells.addAll(part.cells().subList(outer * run, (outer + 1) * run));
      }
    }
    return new Tensor(first.type(), shape, cells);
  }

  private static Tensor sliced(Tensor x, int axis, long start, long end, long step, Call call) {
    if (step == 0) {
      throw Refusal.damaged("it takes steps of 0");
    }
    int length = x.shape().length(axis);
    int shift = step > 0 ? 0 : -1;
    long first = Math.clamp(start < 0 ? start + length : start, shift, length + shift);
    long last = Math.clamp(end < 0 ? end + length : end, shift, length + shift);
    int count = (int) Math.max(0, Math.ceilDiv(last - first, step));
    return call.fill(
        x.type(),
        x.shape().replacing(axis, axis + 1, Shape.constant(count)),
        at -> {
          at[axis] = (int) (first + at[axis] * step);
          return x.at(at);
        });
  }

  private static Tensor gathered(Tensor x, int axis, Tensor indices, Call call) {
    Shape line = Shape.constant(x.shape().length(axis));
    return call.along(
        x.type(),
        x,
        axis,
        indices.shape(),
        cells -> {
          Tensor choices = new Tensor(x.type(), line, cells);
          return indices.cells().stream().map(index -> pick(choices, index, call)).toList();
        });
  }

  /// An index that depends on the row and is out of range gives NaN.
  private static TensorCell pick(Tensor line, TensorCell index, Call call) {
    List<TensorCell> choices = line.cells();
    if (index instanceof Constant constant) {
      return choices.get(Shape.position(CellExpressions.wholeOf(constant), choices.size()));
    }
    call.budget.spend(choices.size());
    Expression position;
    List<TensorCell> reached;
    if (index instanceof Choice choice) {
      call.budget.spend(choice.options().size());
      position = choice.position();
      reached = choice.options().stream().map(option -> pick(line, option, call)).toList();
    } else {
      Calculator math = call.cells.doubles;
      Expression given = call.cells.number(index);
      Expression fromEnd = math.add(given, math.constant(choices.size()));
      position = math.select(math.less(given, math.constant(0)), fromEnd, given);
      reached = choices;
    }
    if (reached.stream().allMatch(Constant.class::isInstance)) {
      call.budget.keep(reached.size());
      return CellExpressions.choice(position, reached.stream().map(Constant.class::cast).toList());
    }
    return new Computed(call.cells.in(line.type()).pick(position, call.cells.numbers(reached)));
  }
}
