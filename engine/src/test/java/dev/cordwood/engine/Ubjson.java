package dev.cordwood.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/// Rewrites JSON as UBJSON, with `categories` as a typed and counted list.
final class Ubjson {
  private Ubjson() {}

  static byte[] of(String json) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    JsonFactory factory =
        JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
    try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), json)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        switch (token) {
          case PROPERTY_NAME, VALUE_STRING -> {
            out.writeBytes(token == JsonToken.VALUE_STRING ? "SL" : "L");
            out.writeLong(parser.getString().length());
            out.writeBytes(parser.getString());
          }
          case VALUE_NUMBER_INT -> {
            out.write('l');
            out.writeInt(parser.getIntValue());
          }
          case VALUE_NUMBER_FLOAT -> {
            out.write('d');
            out.writeFloat(parser.getFloatValue());
          }
          case VALUE_TRUE, VALUE_FALSE -> out.write(token == JsonToken.VALUE_TRUE ? 'T' : 'F');
          default -> out.writeBytes(parser.getString());
        }
      }
    }
    String plain = bytes.toString(ISO_8859_1);
    return Scoring.edit(plain, "categories[l\0\0\0\1l\0\0\0\3]", "categories[$U#i\2\1\3")
        .getBytes(ISO_8859_1);
  }
}
