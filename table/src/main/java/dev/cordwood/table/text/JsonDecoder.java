package dev.cordwood.table.text;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.LabelCells;
import dev.cordwood.table.read.NumberCells;
import dev.cordwood.table.read.Selection;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/// Decodes one run of JSON records.
final class JsonDecoder {
  /// What all runs of a table share.
  ///
  /// @param isLines whether its line is enough to find a record
  /// @param skipsNewKeys whether the caller has said that it wants no other columns
  record Layout(String name, JsonSurvey.Columns columns, boolean isLines, boolean skipsNewKeys) {}

  private static final int MAX_NESTING = 100;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
          .build();
  private static final NumberParser LITERALS = new NumberParser(NumberParser.Mark.POINT, false);

  private final Layout layout;
  private final Selection selection;
  private final JsonCutter.Run run;
  private final CellBatch batch;
  private final NumberCells strings;
  private final LabelCells labels;
  private final JsonCells[] texts;
  private int column;

  /// `inStrings` reads the numbers that are written as strings.
  JsonDecoder(Layout layout, NumberParser inStrings, Selection selection, JsonCutter.Run run) {
    this.layout = layout;
    this.selection = selection;
    this.run = run;
    this.batch = new CellBatch(selection, run.records().size());
    this.texts = new JsonCells[batch.textCount()];
    this.strings = batch.numberCells(layout.columns().names(), inStrings);
    this.labels = batch.labelCells(layout.columns().names());
  }

  static JsonParser parser(char[] chars, JsonCutter.Span record) {
    return FACTORY.createParser(
        ObjectReadContext.empty(), chars, record.start(), record.end() - record.start());
  }

  /// Python writes a missing value as `NaN`, also among strings.
  static boolean isMissing(JsonParser parser, @Nullable JsonToken token) {
    return token == JsonToken.VALUE_NULL
        || (token == JsonToken.VALUE_NUMBER_FLOAT
            && parser.getStringCharacters()[parser.getStringOffset()] == 'N');
  }

  CellBatch decode() {
    batch.fill(Double.NaN);
    for (int each = 0; each < layout.columns().names().size(); each++) {
      for (Selection.Target target : selection.targets(each)) {
        if (target.field().kind() == ColumnRead.Kind.TEXT) {
          texts[target.slot()] = new JsonCells(run.records().size());
          batch.setStored(target.slot(), texts[target.slot()]);
        }
      }
    }
    char[] chars = run.text().content().toCharArray();
    for (JsonCutter.Span record : run.records()) {
      try (JsonParser parser = parser(chars, record)) {
        readRecord(parser, record);
      } catch (BadCell bad) {
        String cell = Words.column(layout.columns().names(), column);
        batch.refuse(
            new TableException(place(record, 0) + ", " + cell + ": " + bad.getMessage(), bad));
      } catch (JacksonException invalid) {
        batch.refuse(invalid(record, invalid));
      }
      batch.endRow(record.line());
    }
    return batch;
  }

  private void readRecord(JsonParser parser, JsonCutter.Span record) {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      batch.refuse(
          new TableException(place(record, 0) + " is no object; " + JsonCutter.NOT_RECORDS));
      return;
    }
    readKeys(parser, layout.columns().root(), record);
    if (parser.nextToken() != null) {
      batch.refuse(new TableException(place(record, 0) + " has more than one JSON value"));
    }
  }

  private void readKeys(JsonParser parser, JsonPlace object, JsonCutter.Span record) {
    for (String key; (key = parser.nextName()) != null; ) {
      requireUnread(object, "{...}");
      JsonPlace place = object.keys.get(key);
      JsonToken token = parser.nextToken();
      if (place != null) {
        readValue(parser, token, place, record);
      } else if (skipLosesValue(parser, token)) {
        reportNewKey(object.nameOf(key), record);
      }
    }
  }

  private void readElements(JsonParser parser, JsonPlace array, JsonCutter.Span record) {
    JsonToken token;
    int i = 0;
    for (; (token = parser.nextToken()) != JsonToken.END_ARRAY; i++) {
      requireUnread(array, "[...]");
      if (i < array.elements.size()) {
        readValue(parser, token, array.elements.get(i), record);
      } else if (skipLosesValue(parser, token)) {
        reportNewKey(array.nameOf(i), record);
      }
    }
    if (i > 0 && i != array.elements.size()) {
      refuseIfFeatures(array, i);
    }
  }

  /// An array of features that has lost an element would shift all after it.
  private void refuseIfFeatures(JsonPlace array, int length) {
    for (JsonPlace element : array.elements) {
      if (element.column != JsonPlace.NO_COLUMN
          && (selection.reads(element.column, ColumnRead.Kind.NUMBER)
              || selection.reads(element.column, ColumnRead.Kind.LABEL))) {
        column = element.column;
        throw new BadCell(
            array.name,
            "has %s here and %d in another record; make them equal with null, or leave it out with --ignore"
                .formatted(Words.count(length, "element"), array.elements.size()));
      }
    }
  }

  private void readValue(
      JsonParser parser, @Nullable JsonToken token, JsonPlace place, JsonCutter.Span record) {
    if (token == JsonToken.START_OBJECT) {
      readKeys(parser, place, record);
    } else if (token == JsonToken.START_ARRAY) {
      readElements(parser, place, record);
    } else if (place.column == JsonPlace.NO_COLUMN) {
      if (skipLosesValue(parser, token)) {
        reportNewKey(place.name, record);
      }
    } else if (!isMissing(parser, token)) {
      column = place.column;
      for (Selection.Target target : selection.targets(column)) {
        store(parser, token, target);
      }
    }
  }

  private void store(JsonParser parser, @Nullable JsonToken token, Selection.Target target) {
    int row = batch.rowCount();
    switch (target.field().kind()) {
      case NUMBER -> batch.setNumber(row, target.slot(), number(parser, token, target.field()));
      case LABEL ->
          batch.setNumber(
              row,
              target.slot(),
              labels.code(
                  parser.getStringCharacters(),
                  parser.getStringOffset(),
                  parser.getStringLength(),
                  target.field(),
                  CellLayout.NONE));
      case TEXT ->
          texts[target.slot()].set(
              row, Cells.text(parser.getString()), token == JsonToken.VALUE_STRING);
    }
  }

  private double number(JsonParser parser, @Nullable JsonToken token, ColumnRead field) {
    if (token == JsonToken.VALUE_TRUE || token == JsonToken.VALUE_FALSE) {
      return token == JsonToken.VALUE_TRUE ? 1 : 0;
    }
    char[] chars = parser.getStringCharacters();
    return token == JsonToken.VALUE_STRING
        ? strings.parse(chars, parser.getStringOffset(), parser.getStringLength(), field)
        : LITERALS.parse(chars, parser.getStringOffset(), parser.getStringLength());
  }

  /// A column in use must not pass for missing where it holds several values.
  private void requireUnread(JsonPlace place, String shown) {
    if (place.column != JsonPlace.NO_COLUMN && selection.targets(place.column).length > 0) {
      column = place.column;
      throw new BadCell(shown, "is nested, and the column takes one value");
    }
  }

  private boolean skipLosesValue(JsonParser parser, @Nullable JsonToken token) {
    parser.skipChildren();
    return !layout.skipsNewKeys() && !isMissing(parser, token);
  }

  private void reportNewKey(String key, JsonCutter.Span record) {
    String cause =
        "the key %s is in none of the first %d records, which give a stream its columns"
            .formatted(Words.quote(key), JsonSource.SAMPLE_RECORDS);
    if (!selection.isLive) {
      throw new TableException(place(record, 0) + ": " + cause + "; give the table as a file");
    }
    batch.findings.remark(cause + ", so it was not read");
  }

  private TableException invalid(JsonCutter.Span record, JacksonException failure) {
    TokenStreamLocation location = failure.getLocation();
    // The parser's advice is for its programmers.
    String cause =
        String.valueOf(failure.getOriginalMessage())
            .replaceAll("(?s): enable .*| \\(start marker .*|, from `[^`]*`", "")
            .replaceAll("[\\p{Cc}\\p{Cs}]", "?");
    return new TableException(
        place(record, location == null ? 0 : Math.max(0, location.getLineNr() - 1))
            + (failure instanceof StreamConstraintsException
                ? " is beyond a limit: "
                : " is not valid JSON: ")
            + cause,
        failure);
  }

  private String place(JsonCutter.Span record, int linesIn) {
    String line = layout.name() + ", line " + (record.line() + linesIn);
    return layout.isLines() ? line : line + " (record " + record.number() + ")";
  }
}
