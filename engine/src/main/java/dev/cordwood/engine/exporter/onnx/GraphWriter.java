package dev.cordwood.engine.exporter.onnx;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/// A `GraphProto` as it is put together. Each value that it adds gets a name of its own, by which
/// later operators take it. The first axis of every input and output is the batch.
final class GraphWriter {
  static final String ML_DOMAIN = "ai.onnx.ml";

  // The fields of `GraphProto`.
  private static final int NODE = 1;
  private static final int NAME = 2;
  private static final int INITIALIZER = 5;
  private static final int INPUT = 11;
  private static final int OUTPUT = 12;

  // The fields of `TensorProto`.
  private static final int STRING_DATA = 6;
  private static final int TENSOR_NAME = 8;

  final ProtoWriter message = new ProtoWriter().text(NAME, "forest");
  private final Set<String> names = new HashSet<>();

  String input(String name, TensorType type, int width) {
    String unique = unique(name);
    message.nested(INPUT, declaration(unique, type, width));
    return unique;
  }

  /// Makes a value an output, with no width for one cell a row.
  void output(String name, String value, TensorType type, int... width) {
    message.nested(OUTPUT, declaration(node("Identity", value).add(unique(name)), type, width));
  }

  /// A vector, which operators broadcast over the rows.
  String constant(TensorType type, double... values) {
    return initializer(type.vectorOf(values));
  }

  String integers(long... values) {
    return initializer(TensorType.vectorOfIntegers(values));
  }

  String texts(List<String> texts) {
    ProtoWriter tensor = TensorType.STRING.vector(texts.size());
    texts.forEach(text -> tensor.text(STRING_DATA, text));
    return initializer(tensor);
  }

  /// The result of an operator without attributes.
  String apply(String operator, String... inputs) {
    return node(operator, inputs).add();
  }

  String cast(String value, TensorType type) {
    return node("Cast", value).with("to", type.id).add();
  }

  /// Some neighbouring columns of a matrix, as a matrix.
  String columns(String matrix, int from, int to) {
    return apply("Slice", matrix, integers(from), integers(to), integers(1));
  }

  /// Matrices side by side.
  String concat(List<String> matrices) {
    return matrices.size() == 1
        ? matrices.getFirst()
        : node("Concat", matrices.toArray(String[]::new)).with("axis", 1).add();
  }

  OperatorWriter node(String operator, String... inputs) {
    return new OperatorWriter(operator, inputs);
  }

  private String initializer(ProtoWriter tensor) {
    String name = unique("constant_" + names.size());
    message.nested(INITIALIZER, tensor.text(TENSOR_NAME, name));
    return name;
  }

  private String unique(String wanted) {
    String name = wanted;
    while (name.isEmpty() || !names.add(name)) {
      name += "_";
    }
    return name;
  }

  /// A `ValueInfoProto`.
  private static ProtoWriter declaration(String name, TensorType type, int... width) {
    ProtoWriter shape = new ProtoWriter().nested(1, new ProtoWriter().text(2, "rows"));
    IntStream.of(width).forEach(length -> shape.nested(1, new ProtoWriter().integer(1, length)));
    ProtoWriter tensor = new ProtoWriter().integer(1, type.id).nested(2, shape);
    return new ProtoWriter().text(1, name).nested(2, new ProtoWriter().nested(1, tensor));
  }

  /// A `NodeProto` that is yet to be added.
  final class OperatorWriter {
    /// The field of `AttributeProto` for a kind of value, and the kind's own number.
    private enum Kind {
      FLOAT(2, 1),
      INT(3, 2),
      STRING(4, 3),
      TENSOR(5, 4),
      FLOATS(7, 6),
      INTS(8, 7),
      STRINGS(9, 8);

      final int field;
      final int id;

      Kind(int field, int id) {
        this.field = field;
        this.id = id;
      }
    }

    private final String operator;
    private final ProtoWriter node = new ProtoWriter();

    private OperatorWriter(String operator, String... inputs) {
      this.operator = operator;
      List.of(inputs).forEach(input -> node.text(1, input));
      node.text(4, operator);
    }

    OperatorWriter ofMachineLearning() {
      node.text(7, ML_DOMAIN);
      return this;
    }

    OperatorWriter with(String name, int value) {
      return attribute(name, Kind.INT, new ProtoWriter().integer(Kind.INT.field, value));
    }

    OperatorWriter with(String name, float value) {
      return attribute(name, Kind.FLOAT, new ProtoWriter().float32(Kind.FLOAT.field, value));
    }

    OperatorWriter with(String name, String value) {
      return attribute(name, Kind.STRING, new ProtoWriter().text(Kind.STRING.field, value));
    }

    OperatorWriter with(String name, List<String> values) {
      ProtoWriter list = new ProtoWriter();
      values.forEach(value -> list.text(Kind.STRINGS.field, value));
      return attribute(name, Kind.STRINGS, list);
    }

    OperatorWriter with(String name, IntStream values) {
      ProtoWriter packed = new ProtoWriter();
      values.forEach(packed::varint);
      return attribute(name, Kind.INTS, new ProtoWriter().nested(Kind.INTS.field, packed));
    }

    /// A list of floats; or of doubles, which tree ensembles take under a longer name.
    OperatorWriter with(String name, TensorType type, double[] values) {
      return type == TensorType.FLOAT
          ? attribute(
              name, Kind.FLOATS, new ProtoWriter().nested(Kind.FLOATS.field, type.raw(values)))
          : attribute(
              name + "_as_tensor",
              Kind.TENSOR,
              new ProtoWriter().nested(Kind.TENSOR.field, type.vectorOf(values)));
    }

    /// Adds the operator, and returns its result.
    String add() {
      return add(unique(operator + "_" + names.size()));
    }

    /// As [#add()], for an operator whose second result nothing takes.
    String addFirstOfTwo() {
      String first = unique(operator + "_" + names.size());
      message.nested(NODE, node.text(2, first).text(2, unique(first)));
      return first;
    }

    private String add(String result) {
      message.nested(NODE, node.text(2, result));
      return result;
    }

    private OperatorWriter attribute(String name, Kind kind, ProtoWriter value) {
      node.nested(5, value.text(1, name).integer(20, kind.id));
      return this;
    }
  }
}
