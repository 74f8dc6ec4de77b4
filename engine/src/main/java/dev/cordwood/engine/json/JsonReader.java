package dev.cordwood.engine.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;

/// Reads JSON text, with the `NaN` and `Infinity` that model files contain.
public final class JsonReader {
  private final JsonTokens tokens;
  private final Predicate<String> holdsFloat32;
  private final Predicate<String> holdsLabels;
  private boolean scalarsAsText;
  private boolean float32;

  private JsonReader(InputStream in, Predicate<String> holdsFloat32, Predicate<String> holdsLabels)
      throws IOException {
    this.tokens = new JsonTokens(in);
    this.holdsFloat32 = holdsFloat32;
    this.holdsLabels = holdsLabels;
  }

  /// Under the top-level keys that `holdsFloat32` accepts, fractions are read straight to float32,
  /// since rounding twice can miss by one bit.
  public static Json read(InputStream in, Predicate<String> holdsFloat32) throws IOException {
    return read(in, holdsFloat32, unused -> false);
  }

  /// Under the top-level keys that `holdsLabels` accepts, values are read as [#parseAsText] does.
  public static Json read(
      InputStream in, Predicate<String> holdsFloat32, Predicate<String> holdsLabels)
      throws IOException {
    return new JsonReader(in, holdsFloat32, holdsLabels).document();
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
      InputStream in = new ByteArrayInputStream(json.getBytes(UTF_8));
      JsonReader reader = new JsonReader(in, unused -> false, unused -> scalarsAsText);
      reader.scalarsAsText = scalarsAsText;
      return reader.document();
    } catch (IOException impossible) {
      throw new AssertionError(impossible);
    }
  }

  private Json document() throws IOException {
    Object document = value(1);
    if (tokens.peek() != JsonTokens.END) {
      throw Refusal.damaged("more follows the end of the JSON" + tokens.place());
    }
    return new Json(document, "");
  }

  private Object value(int depth) throws IOException {
    return switch (tokens.peek()) {
      case '{' -> object(checked(depth));
      case '[' -> list(checked(depth));
      case '"' -> tokens.string();
      default -> scalarsAsText ? tokens.scalarText() : (Object) tokens.scalar(float32);
    };
  }

  private Map<String, Object> object(int depth) throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    tokens.take('{');
    if (!tokens.take('}')) {
      do {
        String name = tokens.name();
        tokens.expect(':', "a colon");
        if (depth == 1) {
          float32 = holdsFloat32.test(name);
          scalarsAsText = holdsLabels.test(name);
        }
        fields.put(name, value(depth + 1));
      } while (tokens.take(','));
      tokens.expect('}', "a comma or '}'");
    }
    return fields;
  }

  private Object list(int depth) throws IOException {
    ListBuilder items = new ListBuilder();
    tokens.take('[');
    if (!tokens.take(']')) {
      do {
        if (!scalarsAsText) {
          tokens.takeNumbers(items, float32);
        }
        int next = tokens.peek();
        if (scalarsAsText || next == '{' || next == '[' || next == '"') {
          items.add(value(depth + 1));
        } else {
          tokens.addScalar(items, float32);
        }
      } while (tokens.take(','));
      tokens.expect(']', "a comma or ']'");
    }
    return items.build();
  }

  private static int checked(int depth) {
    if (depth > Limits.MAX_NESTING) {
      throw JsonTokens.pastLimit("it has over " + Limits.MAX_NESTING + " levels of nesting");
    }
    return depth;
  }
}
