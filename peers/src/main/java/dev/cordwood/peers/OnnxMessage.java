package dev.cordwood.peers;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/// Builds the protobuf messages of an ONNX file by field number.
public final class OnnxMessage {
  public static final String ML_DOMAIN = "ai.onnx.ml";

  private static final int FLOAT_TENSOR = 1;
  private static final int UINT8_TENSOR = 2;
  private static final int INT64_TENSOR = 7;

  private final UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();

  /// A whole model whose graph takes `rows` and gives `scores`, and perhaps `labels`.
  public static byte[] model(int width, int mlOpset, boolean labels, List<OnnxMessage> nodes) {
    OnnxMessage graph = new OnnxMessage().text(2, "forest");
    nodes.forEach(node -> graph.message(1, node));
    OnnxMessage shape =
        new OnnxMessage()
            .message(1, new OnnxMessage().text(2, "n"))
            .message(1, new OnnxMessage().number(1, width));
    graph.message(11, tensorInfo("rows", FLOAT_TENSOR, new OnnxMessage().message(2, shape)));
    graph.message(12, tensorInfo("scores", FLOAT_TENSOR, new OnnxMessage()));
    if (labels) {
      graph.message(12, tensorInfo("labels", INT64_TENSOR, new OnnxMessage()));
    }
    return new OnnxMessage()
        .number(1, 10)
        .message(7, graph)
        .message(8, new OnnxMessage().text(1, "").number(2, 21))
        .message(8, new OnnxMessage().text(1, ML_DOMAIN).number(2, mlOpset))
        .fields
        .build()
        .toByteArray();
  }

  public static OnnxMessage node(String domain, String operator, String input, String... outputs) {
    OnnxMessage node = new OnnxMessage().text(1, input).text(4, operator).text(7, domain);
    Arrays.stream(outputs).forEach(output -> node.text(2, output));
    return node;
  }

  public OnnxMessage attribute(String name, long value) {
    return attribute(name, 2, new OnnxMessage().number(3, value));
  }

  public OnnxMessage attribute(String name, String value) {
    return attribute(name, 3, new OnnxMessage().text(4, value));
  }

  public OnnxMessage byteTensor(String name, byte[] values) {
    return tensor(name, UINT8_TENSOR, values.length, values);
  }

  public OnnxMessage floatTensor(String name, List<Float> values) {
    ByteBuffer raw =
        ByteBuffer.allocate(values.size() * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    values.forEach(raw::putFloat);
    return tensor(name, FLOAT_TENSOR, values.size(), raw.array());
  }

  private OnnxMessage tensor(String name, int type, int count, byte[] raw) {
    OnnxMessage tensor =
        new OnnxMessage().number(1, count).number(2, type).bytes(9, ByteString.copyFrom(raw));
    return attribute(name, 4, new OnnxMessage().message(5, tensor));
  }

  public OnnxMessage floats(String name, List<Float> values) {
    UnknownFieldSet.Field.Builder field = UnknownFieldSet.Field.newBuilder();
    values.forEach(value -> field.addFixed32(Float.floatToRawIntBits(value)));
    return attribute(name, 6, new OnnxMessage().add(7, field));
  }

  public OnnxMessage integers(String name, List<Integer> values) {
    UnknownFieldSet.Field.Builder field = UnknownFieldSet.Field.newBuilder();
    values.forEach(value -> field.addVarint(value));
    return attribute(name, 7, new OnnxMessage().add(8, field));
  }

  public OnnxMessage texts(String name, List<String> values) {
    UnknownFieldSet.Field.Builder field = UnknownFieldSet.Field.newBuilder();
    values.forEach(value -> field.addLengthDelimited(ByteString.copyFromUtf8(value)));
    return attribute(name, 8, new OnnxMessage().add(9, field));
  }

  private OnnxMessage attribute(String name, int type, OnnxMessage value) {
    return message(5, value.text(1, name).number(20, type));
  }

  private static OnnxMessage tensorInfo(String name, int elementType, OnnxMessage tensor) {
    OnnxMessage type = new OnnxMessage().message(1, tensor.number(1, elementType));
    return new OnnxMessage().text(1, name).message(2, type);
  }

  private OnnxMessage number(int field, long value) {
    return add(field, UnknownFieldSet.Field.newBuilder().addVarint(value));
  }

  private OnnxMessage text(int field, String value) {
    return bytes(field, ByteString.copyFromUtf8(value));
  }

  private OnnxMessage message(int field, OnnxMessage value) {
    return bytes(field, value.fields.build().toByteString());
  }

  private OnnxMessage bytes(int field, ByteString value) {
    return add(field, UnknownFieldSet.Field.newBuilder().addLengthDelimited(value));
  }

  private OnnxMessage add(int field, UnknownFieldSet.Field.Builder values) {
    fields.mergeField(field, values.build());
    return this;
  }
}
