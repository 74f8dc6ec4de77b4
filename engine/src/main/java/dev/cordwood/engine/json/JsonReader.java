package dev.cordwood.engine.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.io.ByteArrayInputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.UnexpectedEndOfInputException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/// Reads JSON text, with the `NaN` and `Infinity` that model files contain.
public final class JsonReader {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(Limits.MAX_NESTING).build())
          .build();

  private final JsonParser parser;
  private final Predicate<String> holdsFloat32;
  private final boolean scalarsAsText;
  private boolean float32;

  private JsonReader(JsonParser parser, Predicate<String> holdsFloat32, boolean scalarsAsText) {
    this.parser = parser;
    this.holdsFloat32 = holdsFloat32;
    this.scalarsAsText = scalarsAsText;
  }

  /// Under the top-level keys that `holdsFloat32` accepts, fractions are read straight to float32,
  /// since rounding twice can miss by one bit.
  public static Json read(InputStream in, Predicate<String> holdsFloat32) throws IOException {
    return read(in, holdsFloat32, false);
  }

  public static Json parse(String json) {
    return parse(json, false);
  }

  /// Reads numbers, truth values and null as the text that spells them.
  public static Json parseAsText(String json) {
    return parse(json, true);
  }

  private static Json parse(String json, boolean scalarsAsText) {
    try {
      return read(new ByteArrayInputStream(json.getBytes(UTF_8)), unused -> false, scalarsAsText);
    } catch (IOException impossible) {
      throw new AssertionError(impossible);
    }
  }

  private static Json read(InputStream in, Predicate<String> holdsFloat32, boolean scalarsAsText)
      throws IOException {
    try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), in)) {
      Object document =
          new JsonReader(parser, holdsFloat32, scalarsAsText).value(parser.nextToken());
      if (parser.nextToken() != null) {
        throw Refusal.damaged("more follows the end of the JSON" + at(parser.currentLocation()));
      }
      return new Json(document, "");
    } catch (JacksonIOException failure) {
      if (failure.getCause() instanceof CharConversionException) {
        throw Refusal.damaged("the JSON is not valid Unicode");
      }
      throw failure.getCause();
    } catch (UnexpectedEndOfInputException cut) {
      throw Refusal.damaged("the JSON is cut short" + at(cut.getLocation()));
    } catch (StreamConstraintsException excess) {
      throw Refusal.unsupported("the JSON is past a limit: " + firstLine(excess));
    } catch (JacksonException invalid) {
      throw Refusal.damaged(
          "invalid JSON" + at(invalid.getLocation()) + " (" + firstLine(invalid) + ")");
    }
  }

  private Object value(@Nullable JsonToken token) {
    return switch (token) {
      case null -> throw Refusal.damaged("the JSON is cut short");
      case START_OBJECT -> object();
      case START_ARRAY -> list();
      case VALUE_STRING -> parser.getString();
      default -> scalarsAsText ? parser.getString() : (Object) number(token);
    };
  }

  private Map<String, Object> object() {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      if (parser.streamReadContext().getNestingDepth() == 1) {
        float32 = holdsFloat32.test(name);
      }
      fields.put(name, value(parser.nextToken()));
    }
    return fields;
  }

  private Object list() {
    ListBuilder items = new ListBuilder();
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      if (token == null || !token.isNumeric() || scalarsAsText) {
        items.add(value(token));
      } else if (token == JsonToken.VALUE_NUMBER_INT
          && parser.getNumberType() == JsonParser.NumberType.LONG) {
        items.addLong(parser.getLongValue());
      } else {
        items.addNumber(number(token));
      }
    }
    return items.build();
  }

  private double number(JsonToken token) {
    return switch (token) {
      case VALUE_TRUE -> 1;
      case VALUE_FALSE -> 0;
      case VALUE_NULL -> Double.NaN;
      case VALUE_NUMBER_FLOAT -> float32 ? parser.getFloatValue() : parser.getDoubleValue();
      default -> parser.getDoubleValue();
    };
  }

  private static String at(@Nullable TokenStreamLocation place) {
    return place == null ? "" : " at line " + place.getLineNr() + ", column " + place.getColumnNr();
  }

  private static String firstLine(JacksonException failure) {
    return failure
        .getOriginalMessage()
        .split("\\R|:| \\(for |, from ", 2)[0]
        .replaceAll("\\p{Cc}", "?");
  }
}
