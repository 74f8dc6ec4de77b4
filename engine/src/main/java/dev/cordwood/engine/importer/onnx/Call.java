package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.RowCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// One operator with its operands, and the loops over tensors that operators are written in.
final class Call {
  final Operator operator;
  final GraphEvaluation graph;
  final CellExpressions cells;
  final GraphBudget budget;

  private final List<@Nullable Tensor> inputs;

  Call(Operator operator, List<@Nullable Tensor> inputs, GraphEvaluation graph) {
    this.operator = operator;
    this.inputs = inputs;
    this.graph = graph;
    this.cells = graph.cells;
    this.budget = graph.budget;
  }

  Tensor input() {
    return input(0);
  }

  Tensor input(int position) {
    return optionalInput(position).orElseThrow(() -> Refusal.damaged("it lacks input " + position));
  }

  Optional<Tensor> optionalInput(int position) {
    return Optional.ofNullable(position < inputs.size() ? inputs.get(position) : null);
  }

  /// At least one.
  List<Tensor> inputs() {
    return IntStream.range(0, Math.max(1, inputs.size())).mapToObj(this::input).toList();
  }

  /// Integers that older operator sets have as an attribute, and newer ones as an input.
  long[] longs(String attribute, int position) {
    return constant(optionalInput(position).orElseGet(() -> operator.tensor(attribute, budget)))
        .longs();
  }

  /// The one integer of an input.
  long integer(int position) {
    long[] values = constant(input(position)).longs();
    Operator.requireCount("input " + position, values.length, 1);
    return values[0];
  }

  /// An attribute that is a list, or a tensor; empty if it is neither.
  List<Constant> constants(String attribute) {
    return operator.tensor(attribute, budget).constants();
  }

  /// A tensor with a cell for each coordinate.
  Tensor fill(ElementType type, Shape shape, Function<int[], TensorCell> cellAt) {
    int size = budget.keep(shape.size());
    List<TensorCell> filled = new ArrayList<>(size);
    for (int index = 0; index < size; index++) {
      filled.add(cellAt.apply(shape.coordinatesOf(index)));
    }
    return new Tensor(type, shape, filled);
  }

  Tensor map(ElementType type, Tensor x, UnaryOperator<TensorCell> function) {
    return fill(type, x.shape(), at -> function.apply(x.at(at)));
  }

  /// Combines two tensors cell by cell, broadcasting them.
  Tensor zip(ElementType type, Tensor x, Tensor y, BinaryOperator<TensorCell> function) {
    return fill(
        type, Shape.broadcast(x.shape(), y.shape()), at -> function.apply(x.at(at), y.at(at)));
  }

  /// Replaces each line of cells along an axis by one that fills the `axes` put in its place.
  Tensor along(
      ElementType type, Tensor x, int axis, Shape axes, UnaryOperator<List<TensorCell>> function) {
    Shape shape = x.shape().replacing(axis, axis + 1, axes);
    TensorCell[] results = new TensorCell[budget.keep(shape.size())];
    budget.spend(x.shape().size());
    int length = x.shape().length(axis);
    int width = axes.size();
    int stride = x.shape().size(axis + 1, x.shape().rank());
    for (int line = 0; line * width < results.length; line++) {
      int outer = line / stride;
      int inner = line % stride;
      IntFunction<TensorCell> cellAt = i -> x.cells().get((outer * length + i) * stride + inner);
      List<TensorCell> result =
          function.apply(Tensor.onDemand(x.type(), Shape.constant(length), cellAt).cells());
      for (int i = 0; i < width; i++) {
        results[(outer * width + i) * stride + inner] = result.get(i);
      }
    }
    return new Tensor(type, shape, Arrays.asList(results));
  }

  /// As [#along], for arithmetic that gives `length` numbers for each line.
  Tensor computeAlong(
      ElementType type, Tensor x, int axis, int length, UnaryOperator<List<Expression>> function) {
    return along(
        type,
        x,
        axis,
        Shape.constant(length),
        line -> CellExpressions.of(type, function.apply(cells.numbers(line))));
  }

  /// Refuses the rows for which a test is 1, as the runtime does, and gives the test that remains.
  /// That is 0 unless it depends on trees, which come too late to refuse a row.
  Expression refuseIf(Expression fails, String problem) {
    List<Expression> sources = ExpressionGraph.closure(List.of(fails));
    budget.spend(sources.size());
    if (sources.stream().anyMatch(each -> each.operation() == Operation.MARGIN)) {
      return fails;
    }
    graph.pipeline.addCheck(
        RowCheck.of(fails, true, problem + ", which " + operator.type + " refuses"));
    return cells.floats.constant(0);
  }

  private Tensor constant(Tensor tensor) {
    budget.spend(tensor.cells().size());
    return tensor;
  }
}
