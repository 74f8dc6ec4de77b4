package dev.cordwood.server.input;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.count;
import static dev.cordwood.table.cells.Words.quote;

import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.limits.RequestLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamLocation;

/// Reads a request's JSON in one pass, with its values going straight into [RequestCells]. Each
/// method starts on the first token of a value, and ends on its last. `what` names that value in
/// messages.
public final class JsonInput {
  private static final int BYTES_BESIDE_A_NAME = 128;
  private static final int MAX_MESSAGE_CHARS = 200;

  public final RequestCells cells;

  private final RequestParser parser;
  private final RequestLimits limits;
  private final MemoryBudget.Account account;

  private JsonInput(RequestParser parser, RequestLimits limits, MemoryBudget.Account account) {
    this.parser = parser;
    this.limits = limits;
    this.account = account;
    this.cells = new RequestCells(account);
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

  /// An estimate of the heap that a name takes, with its entries in lists and maps.
  static long bytesOf(String name) {
    return BYTES_BESIDE_A_NAME + (long) name.length() * Character.BYTES;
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
    account.charge(bytesOf(text));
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

  /// Reads a list of rows, which are all lists, or all objects. A flat list is one row, unless a
  /// row `takesOne` value.
  public InputRows rows(String what, BooleanSupplier takesOne) {
    requireList(what);
    int first = cells.size();
    if (!nextItem()) {
      return new InputRows.Grid(cells, 0, 0, 0, List.of());
    }
    if (isObject()) {
      return records(what);
    }
    if (isList()) {
      return grid(what);
    }
    do {
      addCell();
    } while (nextItem());
    return takesOne.getAsBoolean()
        ? new InputRows.Grid(cells, first, cells.size() - first, 1, List.of())
        : new InputRows.Grid(cells, first, 1, cells.size() - first, List.of());
  }

  /// Reads an object that has, for each column, a list of values or the one value.
  public InputRows.Columns columns(String what) {
    List<String> names = new ArrayList<>();
    List<Integer> starts = new ArrayList<>();
    int rowCount = 0;
    for (String name; (name = parser.nextName()) != null; ) {
      RequestLimits.checkColumns(names.size() + 1);
      account.charge(bytesOf(name));
      parser.nextToken();
      int start = cells.size();
      Nesting nesting = flatten();
      int length = cells.size() - start;
      if (nesting.firstMisfit(1) >= 0) {
        throw bad(
            "row %d, field %s: has no single value".formatted(nesting.firstMisfit(1), quote(name)));
      }
      if (!names.isEmpty() && length != rowCount) {
        throw bad(
            "%s: field %s has %s, but %s has %d"
                .formatted(what, quote(name), count(length, "row"), quote(names.get(0)), rowCount));
      }
      rowCount = length;
      names.add(name);
      starts.add(start);
    }
    return new InputRows.Columns(cells, rowCount, names, starts);
  }

  /// The lengths of the lists within a list.
  ///
  /// @param firstLength that of the first, or -1 if there are none
  /// @param firstOther the first whose length is another, or -1
  public record Nesting(int firstLength, int firstOther) {
    public static final Nesting FLAT = new Nesting(-1, -1);

    /// The first row that is not `width` long, or -1.
    public int firstMisfit(long width) {
      return firstLength >= 0 && firstLength != width ? 0 : firstOther;
    }
  }

  /// Reads one value, a list of values, or a list of such lists.
  public Nesting flatten() {
    if (!isList()) {
      addCell();
      return Nesting.FLAT;
    }
    if (parser.takeNumberList(cells)) {
      return Nesting.FLAT;
    }
    boolean hasItem = nextItem();
    if (!isList()) {
      for (; hasItem; hasItem = nextItem()) {
        addCell();
      }
      return Nesting.FLAT;
    }
    int firstLength = addRow();
    int firstOther = -1;
    for (int row = 1; nextItem(); row++) {
      if (addRow() != firstLength && firstOther < 0) {
        firstOther = row;
      }
    }
    return new Nesting(firstLength, firstOther);
  }

  private InputRows.Grid grid(String what) {
    int first = cells.size();
    int width = addRow();
    int rowCount = 1;
    for (; nextItem(); rowCount++) {
      limits.checkRows(rowCount + 1);
      if (!isList()) {
        throw bad("%s: row %d must be a list, as row 0 is".formatted(what, rowCount));
      }
      int length = addRow();
      if (length != width) {
        throw bad(
            "%s: row %d has %s, but row 0 has %d"
                .formatted(what, rowCount, count(length, "value"), width));
      }
    }
    return new InputRows.Grid(cells, first, rowCount, width, List.of());
  }

  private Records records(String what) {
    Records records = new Records(cells, account);
    do {
      limits.checkRows(records.rowCount() + 1);
      if (!isObject()) {
        throw bad("%s: row %d must be an object, as row 0 is".formatted(what, records.rowCount()));
      }
      for (String name; (name = parser.nextName()) != null; ) {
        records.addField(name);
        parser.nextToken();
        addCell();
      }
      records.endRow();
    } while (nextItem());
    return records;
  }

  /// The number of cells that it added.
  private int addRow() {
    int start = cells.size();
    if (!isList()) {
      addCell();
    } else if (!parser.takeNumberList(cells)) {
      while (nextItem()) {
        addCell();
      }
    }
    return cells.size() - start;
  }

  private void addCell() {
    switch (parser.currentToken()) {
      case VALUE_NUMBER_FLOAT -> cells.addNumber(parser.getDoubleValue());
      case VALUE_NUMBER_INT -> {
        if (isBeyondLong()) {
          cells.addText(parser.getString());
        } else {
          cells.addWhole(parser.getLongValue());
        }
      }
      case VALUE_STRING -> cells.addText(parser.getString());
      case VALUE_NULL -> cells.addNumber(Double.NaN);
      case VALUE_TRUE -> cells.addTruth(true);
      case VALUE_FALSE -> cells.addTruth(false);
      default -> {
        cells.addFault(isList() ? "a list is no value" : "an object is no value");
        skip();
      }
    }
  }

  private boolean isBeyondLong() {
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
