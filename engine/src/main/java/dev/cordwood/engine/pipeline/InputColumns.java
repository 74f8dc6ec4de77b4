package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.kernels.layout.Precision;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/// The columns of a row. One without a name is made only when it is asked for, since a sparse model
/// may test a few of millions.
final class InputColumns {
  private final ExpressionGraph graph;
  private final Map<Integer, InputColumn> made = new HashMap<>();
  private int size;

  InputColumns(ExpressionGraph graph) {
    this.graph = graph;
  }

  InputColumn add(String name) {
    return made.computeIfAbsent(reserve(1), index -> make(name, index));
  }

  /// Adds columns without names, and returns the index of the first.
  int reserve(int count) {
    int first = size;
    size = Limits.check((long) size + count, Limits.MAX_FEATURES, "features");
    return first;
  }

  InputColumn get(int index) {
    return made.computeIfAbsent(Objects.checkIndex(index, size), unused -> make("", index));
  }

  int size() {
    return size;
  }

  /// One for each column, or none if some column has none.
  List<String> names() {
    return IntStream.range(0, size).anyMatch(index -> get(index).name.isEmpty())
        ? List.of()
        : IntStream.range(0, size).mapToObj(index -> get(index).name).toList();
  }

  List<InputColumn> withLabels() {
    return made.values().stream().filter(column -> column.labelCount() > 0).toList();
  }

  private InputColumn make(String name, int index) {
    return new InputColumn(name, graph.make(Operation.INPUT, Precision.FLOAT64, List.of(), index));
  }
}
