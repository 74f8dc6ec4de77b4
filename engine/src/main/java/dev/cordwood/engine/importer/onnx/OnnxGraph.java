package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// How a graph's operators are wired, and which of its outputs are the predictions and the labels.
final class OnnxGraph {
  private static final int NODES = 1;
  private static final int INITIALIZERS = 5;
  private static final int INPUTS = 11;
  private static final int OUTPUTS = 12;

  /// The numbers in `TensorProto.DataType` of integers, strings and booleans.
  private static final int FIRST_LABEL_TYPE = 2;

  private static final int LAST_LABEL_TYPE = 9;

  /// A declared input or output.
  ///
  /// @param elementType 0 for a sequence or a map
  /// @param lengths 0 for an axis whose length is not fixed
  record Value(String name, long elementType, List<Long> lengths) {
    Value(ProtoMessage info) {
      this(info.text(1), info.message(2).message(1).integer(1, 0), lengthsOf(info));
    }

    private static List<Long> lengthsOf(ProtoMessage info) {
      return info
          .message(2)
          .message(1)
          .message(2)
          .messages(1, GraphBudget.MAX_RANK, "axes")
          .stream()
          .map(axis -> Math.max(0, axis.integer(1, 0)))
          .toList();
    }
  }

  final Map<String, ProtoMessage> constants = new HashMap<>();
  final List<Value> inputs;
  final String predictions;
  final @Nullable String labels;

  /// Those that the predictions and labels need, in the order in which they run.
  final List<Operator> operators;

  private final Map<String, Operator> producers = new HashMap<>();

  /// For the results of `Identity` and `Cast`, the value that they come from.
  private final Map<String, String> origins = new HashMap<>();

  OnnxGraph(ProtoMessage graph) {
    List<ProtoMessage> nodes = listed(graph, NODES, "operators").toList();
    Limits.check(
        nodes.stream().mapToLong(Operator::connectionsOf).sum(),
        GraphBudget.MAX_CONNECTIONS,
        "inputs and outputs of operators");
    List<Operator> all = nodes.stream().map(Operator::new).toList();
    listed(graph, INITIALIZERS, "constants").forEach(each -> constants.put(each.text(8), each));
    this.inputs =
        listed(graph, INPUTS, "inputs")
            .map(Value::new)
            .filter(input -> !constants.containsKey(input.name))
            .toList();
    if (all.stream().noneMatch(each -> TreeOperator.TYPES.contains(each.type))) {
      throw Refusal.unsupported(
          "its graph has no tree ensemble; its operators are "
              + all.stream().map(each -> Refusal.quote(each.type)).distinct().limit(10).toList());
    }
    Set<String> varying = new HashSet<>(inputs.stream().map(Value::name).toList());
    for (Operator operator : all) {
      connect(operator);
      if (!Collections.disjoint(varying, operator.inputs)) {
        varying.addAll(operator.outputs);
      }
    }

    // A constant output lists the classes.
    List<Value> outputs =
        listed(graph, OUTPUTS, "outputs")
            .map(Value::new)
            .filter(output -> varying.contains(output.name))
            .toList();
    if (outputs.isEmpty()) {
      throw Refusal.damaged("no output of its graph depends on its input");
    }
    int scores = outputs.size() - 1;
    while (scores >= 0 && holdsLabels(outputs.get(scores))) {
      scores--;
    }
    this.predictions = scores >= 0 ? outputs.get(scores).name : scoresBehind(outputs.getLast());
    this.labels = labelsAmong(outputs, scores);
    this.operators = needed(all);
  }

  /// The value that this one is a copy or a cast of, or else itself.
  String originOf(String value) {
    return origins.getOrDefault(value, value);
  }

  private static Stream<ProtoMessage> listed(ProtoMessage graph, int field, String what) {
    return graph.messages(field, GraphBudget.MAX_NODES, what).stream();
  }

  private void connect(Operator operator) {
    for (String output : operator.outputs) {
      if (!output.isEmpty() && producers.put(output, operator) != null) {
        throw Refusal.damaged("two operators give " + Refusal.quote(output));
      }
      if ((operator.type.equals("Identity") || operator.type.equals("Cast"))
          && operator.inputs.size() == 1) {
        origins.put(output, originOf(operator.inputs.getFirst()));
      }
    }
  }

  private boolean holdsLabels(Value output) {
    return (output.elementType >= FIRST_LABEL_TYPE && output.elementType <= LAST_LABEL_TYPE)
        || classifierOf(output).isPresent();
  }

  /// The classifier whose label an output is.
  private Optional<Operator> classifierOf(Value output) {
    String origin = originOf(output.name);
    return Optional.ofNullable(producers.get(origin))
        .filter(operator -> operator.isClassifier() && operator.outputs.indexOf(origin) == 0);
  }

  /// For a graph that gives nothing but labels.
  private String scoresBehind(Value output) {
    return classifierOf(output).map(operator -> operator.outputs.getLast()).orElse(output.name);
  }

  /// Converters put the labels before the scores. Other integers after them are leaves or paths.
  private @Nullable String labelsAmong(List<Value> outputs, int scores) {
    for (int i = 0; i < outputs.size(); i++) {
      Value output = outputs.get(i);
      if (i < scores ? holdsLabels(output) : classifierOf(output).isPresent()) {
        return output.name;
      }
    }
    return null;
  }

  private List<Operator> needed(List<Operator> all) {
    Set<String> wanted = new HashSet<>(List.of(predictions, labels == null ? predictions : labels));
    List<Operator> needed = new ArrayList<>();
    for (Operator operator : all.reversed()) {
      if (!Collections.disjoint(wanted, operator.outputs)) {
        needed.add(operator);
        operator.inputs.stream().filter(name -> !name.isEmpty()).forEach(wanted::add);
      }
    }
    return List.copyOf(needed.reversed());
  }
}
