package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/// Finds the one tree ensemble of a graph, and checks that every other operator either changes no
/// score or is a link that Cordwood has.
final class OnnxGraph {
  private static final Set<String> ENSEMBLES =
      Set.of("TreeEnsembleRegressor", "TreeEnsembleClassifier", "TreeEnsemble");

  final Operator ensemble;

  private final List<Operator> operators;
  private final Map<String, ProtoMessage> constants = new HashMap<>();
  private final Set<Operator> honoured = new HashSet<>();
  private final ProtoMessage inputType;
  private boolean roundsInput;
  private Link link = Link.IDENTITY;

  OnnxGraph(ProtoMessage graph) {
    operators = graph.messages(1).stream().map(Operator::new).toList();
    graph.messages(5).forEach(tensor -> constants.put(tensor.text(8), tensor));
    List<Operator> ensembles =
        operators.stream().filter(each -> ENSEMBLES.contains(each.type)).toList();
    if (ensembles.size() != 1) {
      throw Refusal.unsupported(
          "its graph has %d tree ensembles, and Cordwood scores exactly one; its operators are %s"
              .formatted(ensembles.size(), names(operators)));
    }
    ensemble = ensembles.getFirst();
    if (ensemble.inputs.isEmpty() || ensemble.outputs.isEmpty()) {
      throw Refusal.damaged("the tree ensemble has no input or no output");
    }
    honoured.add(ensemble);
    String input = followInput();
    followOutputs();
    List<Operator> others = operators.stream().filter(each -> !honoured.contains(each)).toList();
    if (!others.isEmpty()) {
      throw Refusal.unsupported(
          "its graph has operators that Cordwood cannot honour: "
              + names(others)
              + "; export the trees alone");
    }
    inputType =
        graph.messages(11).stream()
            .filter(value -> value.text(1).equals(input))
            .findFirst()
            .orElseThrow(() -> Refusal.damaged("the tree ensemble does not read the graph's input"))
            .message(2)
            .message(1);
  }

  /// What the graph applies to the ensemble's scores.
  Link link() {
    return link;
  }

  Precision inputPrecision() {
    long type = inputType.integer(1, 0);
    if (type != Operator.FLOAT && type != Operator.DOUBLE) {
      throw Refusal.unsupported(
          "its input has element type " + type + "; export it with float or double input");
    }
    return type == Operator.FLOAT || roundsInput ? Precision.FLOAT32 : Precision.FLOAT64;
  }

  /// The declared number of features, or 0.
  int inputWidth() {
    List<ProtoMessage> dimensions = inputType.message(2).messages(1);
    return dimensions.isEmpty()
        ? 0
        : Limits.check(
            Math.max(0, dimensions.getLast().integer(1, 0)), Integer.MAX_VALUE, "features");
  }

  /// Operators are stored in the order in which they run.
  private String followInput() {
    String value = ensemble.inputs.getFirst();
    for (Operator operator : operators.reversed()) {
      if (operator.outputs.contains(value)
          && operator.inputs.size() == 1
          && keepsNumbers(operator)) {
        honoured.add(operator);
        roundsInput |= operator.integer("to", 0) == Operator.FLOAT;
        value = operator.inputs.getFirst();
      }
    }
    return value;
  }

  private void followOutputs() {
    boolean classifier = ensemble.type.equals("TreeEnsembleClassifier");
    Set<String> labels =
        new HashSet<>(classifier ? List.of(ensemble.outputs.getFirst()) : List.of());
    Set<String> scores = new HashSet<>(List.of(ensemble.outputs.getLast()));
    for (Operator operator : operators) {
      if (!Collections.disjoint(operator.inputs, labels)) {
        if (operator.type.equals("Identity") || operator.type.equals("Cast")) {
          honoured.add(operator);
          labels.addAll(operator.outputs);
        }
      } else if (!Collections.disjoint(operator.inputs, scores)) {
        Link next =
            operator.type.equals("Sigmoid")
                ? Link.SIGMOID
                : operator.type.equals("Exp") ? Link.EXP : Link.IDENTITY;
        boolean isLink = next != Link.IDENTITY && link == Link.IDENTITY && !classifier;
        if (isLink
            || keepsNumbers(operator)
            || operator.type.equals("ZipMap")
            || timesOne(operator)) {
          link = isLink ? next : link;
          honoured.add(operator);
          scores.addAll(operator.outputs);
        }
      }
    }
  }

  private static boolean keepsNumbers(Operator operator) {
    long to = operator.integer("to", 0);
    return operator.type.equals("Identity")
        || (operator.type.equals("Cast") && (to == Operator.FLOAT || to == Operator.DOUBLE));
  }

  /// LightGBM's exporter multiplies probabilities by 1.
  private boolean timesOne(Operator operator) {
    return operator.type.equals("Mul")
        && operator.inputs.stream()
            .map(constants::get)
            .filter(Objects::nonNull)
            .anyMatch(constant -> Arrays.equals(Operator.numbersOf(constant), new double[] {1}));
  }

  private static String names(List<Operator> operators) {
    return operators.stream()
        .map(each -> Refusal.quote(each.type))
        .distinct()
        .limit(10)
        .toList()
        .toString();
  }
}
