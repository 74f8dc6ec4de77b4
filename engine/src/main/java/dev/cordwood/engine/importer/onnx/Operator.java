package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.model.Refusal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A node of an ONNX graph, and its attributes.
final class Operator {
  private static final int MAX_ATTRIBUTES = 64;

  final String type;
  final List<String> inputs;
  final List<String> outputs;

  private final ProtoMessage node;
  private @Nullable Map<String, ProtoMessage> attributes;

  Operator(ProtoMessage node) {
    String domain = node.text(7);
    boolean standard = domain.isEmpty() || domain.equals("ai.onnx") || domain.equals("ai.onnx.ml");
    this.type = standard ? node.text(4) : domain + "." + node.text(4);
    this.node = node;

    this.inputs = node.texts(1);
    this.outputs = node.texts(2);
  }

  /// Its inputs and outputs, which are counted before it is read.
  static int connectionsOf(ProtoMessage node) {
    return node.count(1) + node.count(2);
  }

  /// For messages. A node without a name is known by its first output.
  String describe() {
    String name = node.text(3).isEmpty() && !outputs.isEmpty() ? outputs.getFirst() : node.text(3);
    return "operator " + Refusal.quote(type) + " at node " + Refusal.quote(name);
  }

  /// Whether it gives labels, and then scores.
  boolean isClassifier() {
    return type.equals("TreeEnsembleClassifier") || type.equals("LinearClassifier");
  }

  boolean has(String name) {
    return attributes().containsKey(name);
  }

  double number(String name, double ifAbsent) {
    double[] values = attribute(name).floats(2);
    return values.length > 0 ? values[values.length - 1] : has(name) ? 0 : ifAbsent;
  }

  /// From a tensor, or from a list of any type; empty when the attribute is absent.
  Tensor tensor(String name, GraphBudget budget) {
    ProtoMessage attribute = attribute(name);
    if (attribute.count(5) > 0) {
      return StoredTensors.read(attribute.message(5), budget);
    } else if (attribute.count(9) > 0) {
      budget.keep(attribute.count(9));
      return Tensor.of(ElementType.STRING, texts(name).stream().map(TensorCell.Text::new).toList());
    } else if (attribute.count(7) > 0) {
      budget.keep(attribute.numberCount(7, Float.BYTES));
      return Tensor.of(
          ElementType.FLOAT,
          Arrays.stream(numbers(name)).mapToObj(TensorCell.Decimal::new).toList());
    }
    budget.keep(attribute.numberCount(8, 0));
    return Tensor.of(
        ElementType.INT64, Arrays.stream(longs(name)).mapToObj(TensorCell.Whole::new).toList());
  }

  long integer(String name, long ifAbsent) {
    return has(name) ? attribute(name).integer(3, 0) : ifAbsent;
  }

  String text(String name, String ifAbsent) {
    return has(name) ? attribute(name).text(4) : ifAbsent;
  }

  List<String> texts(String name) {
    return attribute(name).texts(9);
  }

  long[] longs(String name) {
    return attribute(name).integers(8);
  }

  int[] integers(String name) {
    return Arrays.stream(longs(name))
        .mapToInt(
            value -> {
              if ((int) value != value) {
                throw Refusal.damaged(name + " holds " + value + ", which is out of range");
              }
              return (int) value;
            })
        .toArray();
  }

  int[] integers(String name, int count) {
    int[] values = integers(name);
    requireCount(name, values.length, count);
    return values;
  }

  /// One flag for each of `count` nodes; all unset when the attribute is absent.
  int[] flags(String name, int count) {
    return longs(name).length == 0 ? new int[count] : integers(name, count);
  }

  /// From a list of floats, a tensor, or a tensor whose name ends in `_as_tensor`.
  double[] numbers(String name) {
    double[] listed = attribute(name).floats(7);
    String tensor = has(name + "_as_tensor") ? name + "_as_tensor" : name;
    return listed.length > 0 ? listed : StoredTensors.numbers(attribute(tensor).message(5));
  }

  double[] numbers(String name, int count) {
    double[] values = numbers(name);
    requireCount(name, values.length, count);
    return values;
  }

  static void requireCount(String name, int actual, int expected) {
    if (actual != expected) {
      throw Refusal.damaged(name + " has " + actual + " entries instead of " + expected);
    }
  }

  private ProtoMessage attribute(String name) {
    return attributes().getOrDefault(name, new ProtoMessage(ByteBuffer.allocate(0)));
  }

  /// Read on first use, since most operators of a large graph have none that matter.
  private Map<String, ProtoMessage> attributes() {
    if (attributes == null) {
      Map<String, ProtoMessage> byName = new HashMap<>();
      node.messages(5, MAX_ATTRIBUTES, "attributes")
          .forEach(each -> byName.put(each.text(1), each));
      attributes = byName;
    }
    return attributes;
  }
}
