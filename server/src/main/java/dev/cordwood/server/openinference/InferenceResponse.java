package dev.cordwood.server.openinference;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.protocol.Reply;
import dev.cordwood.server.protocol.ResultType;
import dev.cordwood.server.scoring.Answer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/// The reply to `infer`: a JSON object, and then the tensors that were asked for in binary.
final class InferenceResponse {
  private record Part(OutputTensor tensor, Datatype datatype, boolean isBinary) {}

  private final Answer answer;
  private final @Nullable String id;
  private final List<Part> parts = new ArrayList<>(2);

  InferenceResponse(Answer answer, @Nullable String id) {
    this.answer = answer;
    this.id = id;
  }

  void add(OutputTensor tensor, boolean isBinary) {
    parts.add(new Part(tensor, tensor.datatype(answer.signature), isBinary));
  }

  Reply write(Bytes body) {
    Reply reply = Reply.json(body, this::writeFields);
    int jsonLength = body.size();
    for (Part part : parts) {
      if (part.isBinary()) {
        writeBinary(part, body);
        reply =
            new Reply(
                "application/octet-stream",
                body,
                Map.of(OpenInference.JSON_LENGTH, Integer.toString(jsonLength)));
      }
    }
    return reply;
  }

  private void writeFields(JsonGenerator json) {
    json.writeStringProperty("model_name", answer.modelName);
    json.writeStringProperty("model_version", answer.signature.version());
    if (id != null) {
      json.writeStringProperty("id", id);
    }
    json.writeArrayPropertyStart("outputs");
    for (Part part : parts) {
      json.writeStartObject();
      writeTensor(part, json);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void writeTensor(Part part, JsonGenerator json) {
    OutputTensor tensor = part.tensor();
    OpenInference.describe(
        tensor.name(), part.datatype(), answer.rowCount, tensor.width(answer), json);
    if (part.isBinary()) {
      json.writeObjectPropertyStart("parameters");
      json.writeNumberProperty("binary_data_size", binarySize(part));
      json.writeEndObject();
      return;
    }
    float[] numbers = tensor.numbers(answer);
    json.writeArrayPropertyStart("data");
    for (int element = 0; element < numbers.length; element++) {
      switch (part.datatype()) {
        case BYTES -> json.writeString(tensor.text(answer, element));
        case INT32 -> ResultType.INTEGER.write(numbers[element], answer.signature, json);
        default -> ResultType.FLOAT.write(numbers[element], answer.signature, json);
      }
    }
    json.writeEndArray();
  }

  private long binarySize(Part part) {
    int count = part.tensor().numbers(answer).length;
    long size = (long) count * part.datatype().size;
    for (int element = 0; part.datatype() == Datatype.BYTES && element < count; element++) {
      size += part.tensor().text(answer, element).getBytes(UTF_8).length;
    }
    return size;
  }

  private void writeBinary(Part part, Bytes body) {
    float[] numbers = part.tensor().numbers(answer);
    ByteBuffer out = body.append(binarySize(part));
    for (int element = 0; element < numbers.length; element++) {
      switch (part.datatype()) {
        case BYTES -> {
          byte[] text = part.tensor().text(answer, element).getBytes(UTF_8);
          out.putInt(text.length).put(text);
        }
        case INT32 -> out.putInt(Float.isNaN(numbers[element]) ? -1 : (int) numbers[element]);
        default -> out.putFloat(numbers[element]);
      }
    }
  }
}
