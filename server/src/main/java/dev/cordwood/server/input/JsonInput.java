package dev.cordwood.server.input;

import static dev.cordwood.server.limits.RequestFailure.bad;

import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.limits.RequestLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamLocation;

/// Reads a request's JSON in one pass. Each method starts on the first token of a value, and ends
/// on its last. `what` names that value in messages.
public final class JsonInput {

  private static final int MAX_MESSAGE_CHARS = 200;

  /// Reads the values that are rows.
  public final JsonRows rows;

  private final RequestParser parser;

  private final MemoryBudget.Account account;

  private JsonInput(RequestParser parser, RequestLimits limits, MemoryBudget.Account account) {
    this.parser = parser;

    this.account = account;
    this.rows = new JsonRows(this, parser, limits, account);
  }

  /// Runs `reader` on the one object that the first `length` bytes hold.
  public static <T> T read(
      byte[] bytes,
      int length,
      RequestLimits limits,
      MemoryBudget.Account account,
      Function<JsonInput, T> reader) {
    try (RequestParser parser = RequestParser.of(bytes, length)) {
      JsonInput input = new JsonInput(parser, limits, account);
      parser.nextToken();
      input.requireObject("the body");
      T result = reader.apply(input);
      if (parser.nextToken() != null) {
        throw bad("the body goes on after its JSON object");
      }
      return result;
    } catch (JacksonException malformed) {
      throw malformed(malformed);
    }
  }

  public boolean isObject() {
    return parser.currentToken() == JsonToken.START_OBJECT;
  }

  public boolean isList() {
    return parser.currentToken() == JsonToken.START_ARRAY;
  }

  public void requireObject(String what) {
    if (!isObject()) {
      throw bad(what + " must be a JSON object");
    }
  }

  public void requireList(String what) {
    if (!isList()) {
      throw bad(what + " must be a list");
    }
  }

  /// Moves to the next value of an object that is not null, and gives its name; null at the end.
  public @Nullable String nextField() {
    String name = parser.nextName();
    while (name != null && parser.nextToken() == JsonToken.VALUE_NULL) {
      name = parser.nextName();
    }
    return name;
  }

  /// Moves to the next value of a list, if there is one.
  public boolean nextItem() {
    return parser.nextToken() != JsonToken.END_ARRAY;
  }

  public void skip() {
    parser.skipChildren();
  }

  /// Text, or the spelling of a number or a truth value.
  public String text(String what) {
    if (!parser.currentToken().isScalarValue()) {
      throw bad(what + " must be text");
    }
    String text = parser.getString();
    account.chargeName(text);
    return text;
  }

  public List<String> texts(String what) {
    requireList(what);
    List<String> texts = new ArrayList<>();
    while (nextItem()) {
      RequestLimits.checkColumns(texts.size() + 1);
      texts.add(text("each of " + what));
    }
    return texts;
  }

  public long size(String what) {
    if (parser.currentToken() != JsonToken.VALUE_NUMBER_INT
        || isBeyondLong()
        || parser.getLongValue() < 0) {
      throw bad(what + " must be a whole number from 0 to 2^63 - 1");
    }
    return parser.getLongValue();
  }

  boolean isBeyondLong() {
    return parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER;
  }

  private static RequestFailure malformed(JacksonException failure) {
    // Jackson goes on to name its own settings, which mean nothing to a client.
    String cause =
        String.valueOf(failure.getOriginalMessage())
            .replaceAll(", from `.*`", "")
            .replaceAll(" \\((start marker|for \\w+ starting) at .*", "");
    TokenStreamLocation where = failure.getLocation();
    return bad(
        "the body is not valid JSON%s: %s"
            .formatted(
                where == null || where.getByteOffset() < 0
                    ? ""
                    : " at byte " + where.getByteOffset(),
                cause.substring(0, Math.min(cause.length(), MAX_MESSAGE_CHARS))));
  }
}
