package dev.cordwood.engine.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.model.Refusal;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

class JsonReaderTest {
  private static final JsonFactory JACKSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private static final String SAMPLE =
      """
      {"a": [1,-2.5E-3,0,-0,10,NaN,-Infinity,Infinity,true,false,null], "b": {"c": [], "d": {}},
       "e\\n": ["x\\u00e9\\"\\\\/", 7, [3, 4e+2]], "f": 12345678901234567890}""";

  /// The padding has the sample's numbers take the fast path, which stays clear of the end.
  @Test
  void readsWhatJacksonReadsAndRefusesTheRest() {
    Random random = new Random(1);
    String alphabet = "{}[],:\"\\ \n\t0159.eE-+untx\u0001";
    int read = 0;
    for (int i = 0; i < 4000; i++) {
      StringBuilder json = new StringBuilder(SAMPLE);
      int at = random.nextInt(json.length());
      json.replace(
          at,
          at + random.nextInt(2),
          i % 4 == 0 ? "" : String.valueOf(alphabet.charAt(random.nextInt(alphabet.length()))));
      json.append(" ".repeat(i % 2 * 2000));
      Optional<Object> ours = ours(json.toString());
      assertThat(ours).as(json.toString().strip()).isEqualTo(jacksons(json.toString()));
      read += ours.isPresent() ? 1 : 0;
    }
    assertThat(read).isBetween(400, 3600);
  }

  @Test
  void tokensMayLieAcrossTheEndOfTheBuffer() {
    String text = "é森😀a\\u00e9".repeat(6000);
    String numbers = IntStream.range(0, 9000).mapToObj(i -> i + ".25").toList().toString();
    for (int shift = 0; shift < 16; shift++) {
      String json = " ".repeat(shift) + "[\"" + text + "\"," + numbers.replace(" ", "") + "]";
      assertThat(ours(json)).isPresent().isEqualTo(jacksons(json));
    }
  }

  @Test
  void keepsAllBitsOfALongAndTheSpellingOfScalars() {
    Numbers longs = JsonReader.parse("[9007199254740993,1]" + " ".repeat(2000)).numbers();
    assertThat(longs.getLong(0)).isEqualTo(9007199254740993L);
    assertThat(JsonReader.parseAsText("\uFEFF[1.50, true, null, \"a\"]").texts())
        .containsExactly("1.50", "true", "null", "a");
  }

  @Test
  void everyShortenedDocumentIsCalledCutShort() {
    for (int length = 0; length < SAMPLE.length(); length++) {
      String start = SAMPLE.substring(0, length);
      assertThatThrownBy(() -> JsonReader.parse(start)).as(start).hasMessageContaining("cut short");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"a":1,~ "b" 2} | invalid JSON at line 2, column 6 ('2' stands where a colon belongs)
          [1,2,]          | column 6 (']' stands where a value belongs)
          [nan]           | 'nan' is no value
          ["a~"]          | byte 0xa stands where the rest of a string belongs
          {} {}           | more follows the end of the JSON at line 1, column 4
          """)
  void namesThePlaceAndTheCause(String json, String message) {
    assertThatThrownBy(() -> JsonReader.parse(json.replace('~', '\n')))
        .hasMessageContaining(message);
  }

  @Test
  void refusesWhatIsPastALimitOrNotUnicode() {
    assertThat(JsonReader.parse("[".repeat(200) + "]".repeat(200)).isList()).isTrue();
    assertThatThrownBy(() -> JsonReader.parse("[".repeat(201))).hasMessageContaining("200 levels");
    assertThatThrownBy(() -> JsonReader.parse("[" + "1".repeat(50_000) + ",1]"))
        .hasMessageContaining("a number has over 1000 characters");
    byte[] latin = {'"', (byte) 0xE9, 'a', '"'};
    assertThatThrownBy(() -> JsonReader.read(new ByteArrayInputStream(latin), unused -> false))
        .hasMessageContaining("not valid Unicode");
  }

  private static Optional<Object> ours(String json) {
    try {
      return Optional.of(plain(JsonReader.parse(json)));
    } catch (Refusal refused) {
      return Optional.empty();
    }
  }

  private static Object plain(Json json) {
    if (json.isList()) {
      return json.items().stream().map(JsonReaderTest::plain).toList();
    }
    try {
      return json.isText() ? json.text() : (Object) json.number();
    } catch (Refusal anObject) {
      Map<String, Object> fields = new LinkedHashMap<>();
      json.fields().forEach((name, field) -> fields.put(name, plain(field)));
      return fields;
    }
  }

  private static Optional<Object> jacksons(String json) {
    try (JsonParser parser =
        JACKSON.createParser(ObjectReadContext.empty(), json.getBytes(UTF_8))) {
      Object document = plain(parser, parser.nextToken());
      return parser.nextToken() == null ? Optional.of(document) : Optional.empty();
    } catch (JacksonException refused) {
      return Optional.empty();
    }
  }

  private static Object plain(JsonParser parser, JsonToken token) {
    return switch (token) {
      case START_OBJECT -> {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
          fields.put(name, plain(parser, parser.nextToken()));
        }
        yield fields;
      }
      case START_ARRAY -> {
        List<Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(plain(parser, parser.currentToken()));
        }
        yield items;
      }
      case VALUE_STRING -> parser.getString();
      case VALUE_TRUE -> 1.0;
      case VALUE_FALSE -> 0.0;
      case VALUE_NULL -> Double.NaN;
      default -> parser.getDoubleValue();
    };
  }
}
