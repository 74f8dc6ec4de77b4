package dev.cordwood.server.protocol;

import dev.cordwood.server.limits.Bytes;
import java.util.Map;
import java.util.function.Consumer;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.JsonRecyclerPools;

/// A response, but for its status.
///
/// @param headers those beside the content's type and length
public record Reply(String mediaType, Bytes body, Map<String, String> headers) {
  public static final String JSON = "application/json";

  private static final JsonFactory WRITERS =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .recyclerPool(JsonRecyclerPools.threadLocalPool())
          .build();

  /// One JSON object, of which `fields` writes the inside.
  public static Reply json(Bytes body, Consumer<JsonGenerator> fields) {
    // It is not closed after a failure, as that would write on into a body that has no room.
    JsonGenerator json = WRITERS.createGenerator(ObjectWriteContext.empty(), body);
    json.writeStartObject();
    fields.accept(json);
    json.writeEndObject();
    json.close();
    return new Reply(JSON, body, Map.of());
  }
}
