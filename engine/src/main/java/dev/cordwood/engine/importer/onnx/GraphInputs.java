package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.importer.onnx.ColumnUses.Place;
import dev.cordwood.engine.importer.onnx.OnnxGraph.Value;
import dev.cordwood.engine.importer.onnx.TensorCell.Computed;
import dev.cordwood.engine.importer.onnx.TensorCell.Text;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.pipeline.InputColumn;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/// Lays a graph's inputs out as the columns of a row.
///
/// A lone input is a matrix whose columns have no names. Of several, each is a column under its own
/// name, or if it is a matrix, the columns `x[0]`, `x[1]` and so on.
final class GraphInputs {
  private final OnnxGraph graph;
  private final GraphEvaluation evaluation;
  private final ColumnUses uses;
  private long namedColumns;

  GraphInputs(OnnxGraph graph, GraphEvaluation evaluation, ColumnUses uses) {
    this.graph = graph;
    this.evaluation = evaluation;
    this.uses = uses;
  }

  Map<String, Tensor> declare() {
    Set<String> read = new HashSet<>();
    graph.operators.forEach(operator -> read.addAll(operator.inputs));
    List<Value> used = graph.inputs.stream().filter(input -> read.contains(input.name())).toList();
    boolean isLone =
        used.size() == 1 && (graph.inputs.size() == 1 || !treesOn(used.getFirst()).isEmpty());

    Map<String, Tensor> tensors = new HashMap<>();
    for (Value input : isLone ? used : graph.inputs) {
      try {
        if (tensors.put(input.name(), isLone ? unnamed(input) : named(input)) != null) {
          throw Refusal.damaged("it is declared twice");
        }
      } catch (Refusal refusal) {
        throw refusal.in("input " + Refusal.quote(input.name()));
      }
    }
    return tensors;
  }

  private Tensor unnamed(Value input) {
    ElementType type = typeOf(input);
    List<Operator> trees = treesOn(input);
    Shape shape;
    if (trees.isEmpty()) {
      shape = shapeOf(input);
    } else {
      // Trees take any input as a matrix, and do not need its width to be declared.
      long declared = input.lengths().isEmpty() ? 0 : input.lengths().getLast();
      long width =
          declared > 0 ? declared : trees.stream().mapToLong(OnnxTrees::width).max().orElseThrow();
      shape = Shape.rowsOf(Limits.check(width, Limits.MAX_FEATURES, "features"));
    }
    IntFunction<InputColumn> columns = evaluation.pipeline.addUnnamedColumns(shape.size());
    IntFunction<TensorCell> cellAt =
        i -> cellOf(type, new Place(input.name(), i), columns.apply(i));
    return type == ElementType.STRING
        ? filled(type, shape, cellAt)
        : Tensor.onDemand(type, shape, cellAt);
  }

  private Tensor named(Value input) {
    ElementType type = typeOf(input);
    Shape shape = shapeOf(input);
    return filled(
        type,
        shape,
        i -> {
          Place place = new Place(input.name(), i);
          String name = shape.size() == 1 ? input.name() : input.name() + "[" + i + "]";
          return uses.isUnreadText(place)
              ? new Text("")
              : cellOf(type, place, evaluation.pipeline.addColumn(name));
        });
  }

  private Tensor filled(ElementType type, Shape shape, IntFunction<TensorCell> cellAt) {
    namedColumns += shape.size();
    Limits.check(namedColumns, GraphBudget.MAX_NODES, "or more named or text columns");
    return new Tensor(type, shape, IntStream.range(0, shape.size()).mapToObj(cellAt).toList());
  }

  private TensorCell cellOf(ElementType type, Place place, InputColumn column) {
    return type == ElementType.STRING || type.isInteger()
        ? uses.add(place, column, type == ElementType.STRING)
        : new Computed(evaluation.cells.in(type).cast(column.value()));
  }

  private static ElementType typeOf(Value input) {
    if (input.elementType() == 0) {
      throw Refusal.unsupported("maps and sequences are not supported; export with tensors");
    }
    return ElementType.of(input.elementType());
  }

  /// The first axis is the batch, even if the file fixes its length.
  private static Shape shapeOf(Value input) {
    List<Long> lengths = input.lengths();
    if (lengths.isEmpty() || lengths.lastIndexOf(0L) > 0) {
      throw Refusal.unsupported("its number of columns is not declared; export it with one");
    }
    return Shape.rowsOf(
        lengths.stream()
            .skip(1)
            .map(length -> Limits.check(length, Limits.MAX_FEATURES, "features"))
            .toArray(Integer[]::new));
  }

  /// The ensembles that read an input as it is.
  private List<Operator> treesOn(Value input) {
    return graph.operators.stream()
        .filter(operator -> TreeOperator.TYPES.contains(operator.type))
        .filter(trees -> trees.inputs.stream().map(graph::originOf).anyMatch(input.name()::equals))
        .toList();
  }
}
