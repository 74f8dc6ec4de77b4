package dev.cordwood.server.input;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.count;
import static dev.cordwood.table.cells.Words.quote;

import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.RequestLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/// Reads the rows in a request's JSON straight into [RequestCells]. Its methods move through the
/// tokens as those of [JsonInput] do.
public final class JsonRows {
  public final RequestCells cells;
  private final JsonInput json;
  private final RequestParser parser;
  private final RequestLimits limits;
  private final MemoryBudget.Account account;

  JsonRows(
      JsonInput json, RequestParser parser, RequestLimits limits, MemoryBudget.Account account) {
    this.json = json;
    this.parser = parser;
    this.limits = limits;
    this.account = account;
    this.cells = new RequestCells(account);
  }

  /// Reads a list of rows, which are all lists, or all objects. A flat list is one row, unless a
  /// row `takesOne` value.
  public InputRows list(String what, BooleanSupplier takesOne) {
    json.requireList(what);
    int first = cells.size();
    if (!json.nextItem()) {
      return new InputRows.Grid(cells, 0, 0, 0, List.of());
    }
    if (json.isObject()) {
      return records(what);
    }
    if (json.isList()) {
      return grid(what);
    }
    do {
      addCell();
    } while (json.nextItem());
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
      account.chargeName(name);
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
    if (!json.isList()) {
      addCell();
      return Nesting.FLAT;
    }
    if (parser.takeNumberList(cells)) {
      return Nesting.FLAT;
    }
    boolean hasItem = json.nextItem();
    if (!json.isList()) {
      for (; hasItem; hasItem = json.nextItem()) {
        addCell();
      }
      return Nesting.FLAT;
    }
    int firstLength = addRow();
    int firstOther = -1;
    for (int row = 1; json.nextItem(); row++) {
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
    for (; json.nextItem(); rowCount++) {
      limits.checkRows(rowCount + 1);
      if (!json.isList()) {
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
      if (!json.isObject()) {
        throw bad("%s: row %d must be an object, as row 0 is".formatted(what, records.rowCount()));
      }
      for (String name; (name = parser.nextName()) != null; ) {
        records.addField(name);
        parser.nextToken();
        addCell();
      }
      records.endRow();
    } while (json.nextItem());
    return records;
  }

  /// The number of cells that it added.
  private int addRow() {
    int start = cells.size();
    if (!json.isList()) {
      addCell();
    } else if (!parser.takeNumberList(cells)) {
      while (json.nextItem()) {
        addCell();
      }
    }
    return cells.size() - start;
  }

  private void addCell() {
    switch (parser.currentToken()) {
      case VALUE_NUMBER_FLOAT -> cells.addNumber(parser.getDoubleValue());
      case VALUE_NUMBER_INT -> {
        if (json.isBeyondLong()) {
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
        cells.addFault(json.isList() ? "a list is no value" : "an object is no value");
        json.skip();
      }
    }
  }
}
