package dev.cordwood.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/// A reply.
///
/// @param headers by their names in lower case
/// @param raw the body, with a character for each byte
public record Received(int status, Map<String, String> headers, String raw) {
  private static final JsonFactory STRICT = new JsonFactory();

  public byte[] bytes() {
    return raw.getBytes(ISO_8859_1);
  }

  public String text() {
    return new String(bytes(), UTF_8);
  }

  public Received ok() {
    assertThat(status).as(text()).isEqualTo(200);
    return this;
  }

  /// A value of the JSON, by names and indices. Each number is a float.
  public Object at(Object... path) {
    try (JsonParser json = STRICT.createParser(ObjectReadContext.empty(), bytes())) {
      json.nextToken();
      Object value = read(json);
      for (Object step : path) {
        value =
            step instanceof Integer index
                ? ((List<?>) value).get(index)
                : ((Map<?, ?>) value).get(step);
      }
      return value;
    }
  }

  /// The numbers of a list, or of a list of lists.
  public float[] floats(Object... path) {
    List<?> flat =
        ((List<?>) ok().at(path))
            .stream()
                .<Object>flatMap(
                    each -> (each instanceof List<?> row ? row : List.of(each)).stream())
                .toList();
    float[] floats = new float[flat.size()];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (Float) flat.get(i);
    }
    return floats;
  }

  public void assertRefused(int expected, String... words) {
    assertThat(status).as(text()).isEqualTo(expected);
    assertThat(headers).containsEntry("content-type", "application/json");
    assertThat((String) (at("error") != null ? at("error") : at("message"))).contains(words);
  }

  private static Object read(JsonParser json) {
    if (json.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (String name; (name = json.nextName()) != null; ) {
        json.nextToken();
        fields.put(name, read(json));
      }
      return fields;
    }
    if (json.currentToken() == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (json.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(json));
      }
      return items;
    }
    return json.currentToken().isNumeric() ? (Object) json.getFloatValue() : json.getString();
  }
}
