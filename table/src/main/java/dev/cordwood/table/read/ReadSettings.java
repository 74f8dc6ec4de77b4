package dev.cordwood.table.read;

import dev.cordwood.table.TableOptions;
import dev.cordwood.table.cells.CellFormat;
import dev.cordwood.table.cells.DateOrder;
import dev.cordwood.table.cells.MissingWords;
import dev.cordwood.table.cells.NumberParser;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The values of a [TableOptions], which changes only copies. Null is found from the content.
public final class ReadSettings {
  private static final int MAX_SURVEYS = 1000;

  public @Nullable Charset encoding;
  public @Nullable Character delimiter;
  public @Nullable Character decimalMark;
  public @Nullable Boolean header;
  public boolean quoting = true;
  public int skipLines;
  public boolean skipsTotals;
  public int sparseWidth;
  public double absentValue;
  public boolean oneBased;
  public List<String> expectedNames = List.of();
  public MissingWords missingWords = MissingWords.USUAL;
  public DateOrder dateOrder = DateOrder.UNKNOWN;
  public CellFormat format = CellFormat.NONE;
  public List<String> numericColumns = List.of();

  /// If there are any, no other columns will be read. JSON is then searched for keys only until
  /// these are found, and the parts of a folder may differ in their other columns.
  public List<String> neededNames = List.of();

  /// What a search through a whole file has found, so that a job that opens it often searches once.
  public Map<Object, Object> surveys = new ConcurrentHashMap<>();

  public static ReadSettings of(TableOptions options) {
    return TableAccess.get().behind(options);
  }

  /// A copy of some options, with a change that users have no method for.
  public static TableOptions changed(TableOptions options, Consumer<ReadSettings> change) {
    return TableAccess.get().changed(options, change);
  }

  public ReadSettings copy() {
    ReadSettings copy = new ReadSettings();
    copy.encoding = encoding;
    copy.delimiter = delimiter;
    copy.decimalMark = decimalMark;
    copy.header = header;
    copy.quoting = quoting;
    copy.skipLines = skipLines;
    copy.skipsTotals = skipsTotals;
    copy.sparseWidth = sparseWidth;
    copy.absentValue = absentValue;
    copy.oneBased = oneBased;
    copy.expectedNames = expectedNames;
    copy.missingWords = missingWords;
    copy.dateOrder = dateOrder;
    copy.format = format;
    copy.numericColumns = numericColumns;
    copy.neededNames = neededNames;
    copy.surveys = surveys;
    return copy;
  }

  public void remember(Object file, Object survey) {
    if (surveys.size() >= MAX_SURVEYS) {
      surveys.clear();
    }
    surveys.put(file, survey);
  }

  /// For numbers in text cells. What was not declared is as the content suggests.
  public NumberParser numberParser(NumberParser.Mark suggestedMark, DateOrder suggestedOrder) {
    DateOrder order = dateOrder == DateOrder.UNKNOWN ? suggestedOrder : dateOrder;
    if (decimalMark == null) {
      return new NumberParser(suggestedMark, false, order, format);
    }
    return new NumberParser(
        decimalMark == ',' ? NumberParser.Mark.COMMA : NumberParser.Mark.POINT,
        true,
        order,
        format);
  }

  /// For the strings of a format that has no dialect.
  public NumberParser numberParser() {
    return numberParser(NumberParser.Mark.POINT, DateOrder.UNKNOWN);
  }
}
