package dev.cordwood.server.openinference;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.quote;

import dev.cordwood.engine.Output;
import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.protocol.Incoming;
import dev.cordwood.server.protocol.Protocol;
import dev.cordwood.server.protocol.Reply;
import dev.cordwood.server.scoring.Signature;
import dev.cordwood.server.scoring.Signature.FeatureKind;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.stream.IntStream;
import tools.jackson.core.JsonGenerator;

/// The Open Inference Protocol, which KServe and Triton speak under `/v2`.
public final class OpenInference implements Protocol {
  /// The header that says where the JSON ends and the binary tensors begin.
  static final String JSON_LENGTH = "Inference-Header-Content-Length";

  private static final int ANY_SIZE = -1;

  @Override
  public Inference read(Incoming request) {
    Bytes body = request.body();
    int jsonLength = jsonLength(request);
    ByteBuffer binary = ByteBuffer.wrap(body.array(), jsonLength, body.size() - jsonLength);
    return request.readJson(jsonLength, json -> new InferenceRequest(json, binary, request));
  }

  @Override
  public Reply error(RequestFailure failure, Bytes body) {
    return Reply.json(body, json -> json.writeStringProperty("error", failure.getMessage()));
  }

  public static Reply serverMetadata(String version, Bytes body) {
    return Reply.json(
        body,
        json -> {
          json.writeStringProperty("name", "cordwood");
          json.writeStringProperty("version", version);
          json.writeArrayPropertyStart("extensions").writeString("binary_tensor_data");
          json.writeEndArray();
        });
  }

  public static Reply modelMetadata(String name, Signature model, Bytes body) {
    return Reply.json(
        body,
        json -> {
          json.writeStringProperty("name", name);
          json.writeArrayPropertyStart("versions").writeString(model.version()).writeEndArray();
          json.writeStringProperty("platform", "cordwood");
          json.writeArrayPropertyStart("inputs");
          describeInputs(model, json);
          json.writeEndArray().writeArrayPropertyStart("outputs");
          describeOutputs(model, json);
          json.writeEndArray();
          if (!model.classNames().isEmpty()) {
            json.writeObjectPropertyStart("parameters").writeArrayPropertyStart("classes");
            model.classNames().forEach(json::writeString);
            json.writeEndArray().writeEndObject();
          }
        });
  }

  static void describe(String name, Datatype datatype, int rows, int width, JsonGenerator json) {
    json.writeStringProperty("name", name);
    json.writeStringProperty("datatype", datatype.name());
    json.writeArrayPropertyStart("shape").writeNumber(rows).writeNumber(width).writeEndArray();
  }

  private static void describeInputs(Signature model, JsonGenerator json) {
    int count = model.features().size();
    if (!model.isNamed() && IntStream.range(0, count).noneMatch(i -> takesLabels(model, i))) {
      describeAnyRows("input", Datatype.FP64, count, json);
      return;
    }
    for (int feature = 0; feature < count; feature++) {
      Datatype datatype = takesLabels(model, feature) ? Datatype.BYTES : Datatype.FP64;
      describeAnyRows(model.features().get(feature), datatype, 1, json);
    }
  }

  private static boolean takesLabels(Signature model, int feature) {
    FeatureKind kind = model.kindOf(feature);
    return kind != FeatureKind.NUMBERS && kind != FeatureKind.UNSETTLED;
  }

  private static void describeOutputs(Signature model, JsonGenerator json) {
    model
        .widths()
        .forEach(
            (output, width) -> {
              OutputTensor tensor = new OutputTensor.Values(output);
              describeAnyRows(tensor.name(), tensor.datatype(model), width, json);
            });
    if (model.widths().containsKey(Output.SHAP)) {
      for (OutputTensor reasons : OutputTensor.Reasons.BOTH) {
        describeAnyRows(reasons.name(), reasons.datatype(model), ANY_SIZE, json);
      }
    }
  }

  private static void describeAnyRows(
      String name, Datatype datatype, int width, JsonGenerator json) {
    json.writeStartObject();
    describe(name, datatype, ANY_SIZE, width, json);
    json.writeEndObject();
  }

  private static int jsonLength(Incoming request) {
    String given = request.header(JSON_LENGTH);
    int size = request.body().size();
    if (given == null) {
      return size;
    }
    try {
      return Objects.checkIndex(Integer.parseInt(given), size + 1);
    } catch (NumberFormatException | IndexOutOfBoundsException unsuitable) {
      throw bad(
          "the header %s is %s, but the body has %d bytes"
              .formatted(JSON_LENGTH, quote(given), size));
    }
  }
}
