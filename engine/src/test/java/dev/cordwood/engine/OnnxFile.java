package dev.cordwood.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/// Writes small ONNX graphs, for what no converter would write.
final class OnnxFile {
  static final int FLOAT = 1;
  static final int INT64 = 7;
  static final int STRING = 8;

  private final Message graph = new Message();
  private String producer = "";

  OnnxFile producer(String name) {
    producer = name;
    return this;
  }

  /// A batch axis comes before the `lengths`.
  OnnxFile input(String name, int type, long... lengths) {
    Message shape = new Message().add(1, new Message().add(2, "rows"));
    Arrays.stream(lengths).forEach(length -> shape.add(1, new Message().add(1, length)));
    graph.add(11, value(name, new Message().add(1, type).add(2, shape)));
    return this;
  }

  OnnxFile output(String name, int type) {
    graph.add(12, value(name, new Message().add(1, type)));
    return this;
  }

  /// A tensor of one axis.
  OnnxFile constant(String name, long... values) {
    Message tensor = new Message().add(1, values.length).add(2, INT64).add(8, name);
    Arrays.stream(values).forEach(value -> tensor.add(7, value));
    graph.add(5, tensor);
    return this;
  }

  /// Takes `y = Add x z`, and then each attribute's name and its value or list of values.
  OnnxFile node(String statement, Object... attributes) {
    List<String> words = List.of(statement.split(" ", -1));
    int equals = words.indexOf("=");
    Message node = new Message().add(4, words.get(equals + 1));
    words.subList(equals + 2, words.size()).forEach(input -> node.add(1, input));
    words.subList(0, equals).forEach(output -> node.add(2, output));
    for (int i = 0; i < attributes.length; i += 2) {
      Message attribute = new Message().add(1, attributes[i]);
      if (attributes[i + 1] instanceof List<?> values) {
        values.forEach(value -> attribute.add(fieldOf(value) + 5, value));
      } else {
        attribute.add(fieldOf(attributes[i + 1]), attributes[i + 1]);
      }
      node.add(5, attribute);
    }
    graph.add(1, node);
    return this;
  }

  /// A regressor of one tree, which gives 1 if a feature is at most 0.5, and else 2.
  OnnxFile stump(String output, String input, int feature, Object... attributes) {
    List<Object> all = new ArrayList<>(List.of(attributes));
    Map.of(
            "nodes_treeids", List.of(0, 0, 0),
            "nodes_nodeids", List.of(0, 1, 2),
            "nodes_featureids", List.of(feature, 0, 0),
            "nodes_modes", List.of("BRANCH_LEQ", "LEAF", "LEAF"),
            "nodes_values", List.of(0.5f, 0f, 0f),
            "nodes_truenodeids", List.of(1, 0, 0),
            "nodes_falsenodeids", List.of(2, 0, 0))
        .forEach((name, values) -> Collections.addAll(all, name, values));
    Collections.addAll(all, "target_treeids", List.of(0, 0), "target_nodeids", List.of(1, 2));
    Collections.addAll(all, "target_ids", List.of(0, 0), "target_weights", List.of(1f, 2f));
    return node(output + " = TreeEnsembleRegressor " + input, all.toArray());
  }

  byte[] bytes() {
    Message model = new Message().add(1, 9).add(2, producer).add(7, graph);
    return model.add(8, new Message().add(2, 18)).out.toByteArray();
  }

  private static Message value(String name, Message tensorType) {
    return new Message().add(1, name).add(2, new Message().add(1, tensorType));
  }

  /// Of an attribute with one value. That for a list of such values is 5 further on.
  private static int fieldOf(Object value) {
    return value instanceof Float ? 2 : value instanceof String ? 4 : 3;
  }

  private static final class Message {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    Message add(int field, Object value) {
      if (value instanceof Float number) {
        varint(field << 3 | 5);
        out.writeBytes(
            ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putFloat(number).array());
      } else if (value instanceof Number number) {
        varint(field << 3);
        varint(number.longValue());
      } else {
        byte[] bytes =
            value instanceof Message inner
                ? inner.out.toByteArray()
                : ((String) value).getBytes(UTF_8);
        varint(field << 3 | 2);
        varint(bytes.length);
        out.writeBytes(bytes);
      }
      return this;
    }

    private void varint(long value) {
      long rest = value;
      for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
        out.write((int) rest | 0x80);
      }
      out.write((int) rest);
    }
  }
}
