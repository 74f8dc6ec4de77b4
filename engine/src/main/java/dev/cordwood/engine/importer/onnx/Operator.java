package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.io.ByteCursor;
import dev.cordwood.engine.model.Refusal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/// A node of an ONNX graph, and its attributes.
final class Operator {
  static final int FLOAT = 1;
  static final int DOUBLE = 11;

  private static final int UINT8 = 2;

  final String type;
  final List<String> inputs;
  final List<String> outputs;
  private final Map<String, ProtoMessage> attributes = new HashMap<>();

  Operator(ProtoMessage node) {
    String domain = node.text(7);
    boolean standard = domain.isEmpty() || domain.equals("ai.onnx") || domain.equals("ai.onnx.ml");
    this.type = standard ? node.text(4) : domain + "." + node.text(4);
    this.inputs = node.texts(1);
    this.outputs = node.texts(2);
    node.messages(5).forEach(attribute -> attributes.put(attribute.text(1), attribute));
  }

  /// The numbers of a tensor, which are either in a field for their type or raw.
  static double[] numbersOf(ProtoMessage tensor) {
    long type = tensor.integer(2, FLOAT);
    if (tensor.integer(14, 0) != 0) {
      throw Refusal.unsupported("a tensor is stored in another file; save the model as one file");
    }
    if (type != FLOAT && type != DOUBLE && type != UINT8) {
      throw Refusal.unsupported("tensors of type " + type + " are not supported");
    }
    DoubleStream.Builder raw = DoubleStream.builder();
    for (ByteCursor in = new ByteCursor(tensor.blob(9)); in.remaining() > 0; ) {
      raw.add(
          type == FLOAT ? in.f32() : type == DOUBLE ? Double.longBitsToDouble(in.i64()) : in.u8());
    }
    DoubleStream typed =
        type == UINT8
            ? Arrays.stream(tensor.integers(5)).asDoubleStream()
            : Arrays.stream(type == FLOAT ? tensor.floats(4) : tensor.doubles(10));
    return DoubleStream.concat(raw.build(), typed).toArray();
  }

  long integer(String name, long ifAbsent) {
    return attributes.containsKey(name) ? attribute(name).integer(3, 0) : ifAbsent;
  }

  String text(String name, String ifAbsent) {
    return attributes.containsKey(name) ? attribute(name).text(4) : ifAbsent;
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
    String tensor = attributes.containsKey(name + "_as_tensor") ? name + "_as_tensor" : name;
    return listed.length > 0 ? listed : numbersOf(attribute(tensor).message(5));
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
    return attributes.getOrDefault(name, new ProtoMessage(ByteBuffer.allocate(0)));
  }
}
