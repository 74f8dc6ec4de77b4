package dev.cordwood.table;

import dev.cordwood.table.cells.DateOrder;
import dev.cordwood.table.cells.MissingWords;
import dev.cordwood.table.read.ReadSettings;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/// Settles what a text table leaves ambiguous. Whatever is not set is found from the content.
/// Immutable: each method returns a changed copy.
public final class TableOptions {
  final ReadSettings settings;

  private TableOptions(ReadSettings settings) {
    this.settings = settings;
  }

  /// Finds everything from the content.
  public static TableOptions detect() {
    return new TableOptions(new ReadSettings());
  }

  /// The encoding of a file that has no byte-order mark.
  public TableOptions encoding(Charset encoding) {
    return with(copy -> copy.encoding = encoding);
  }

  /// The character between cells.
  public TableOptions delimiter(char delimiter) {
    if (delimiter == '"' || delimiter == '\n' || delimiter == '\r') {
      throw new IllegalArgumentException("the delimiter cannot be a quote or a line end");
    }
    return with(copy -> copy.delimiter = delimiter);
  }

  /// `.` or `,`. Once it is set, the other mark and spaces may group thousands.
  public TableOptions decimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException("the decimal mark must be '.' or ',', not '" + mark + "'");
    }
    return with(copy -> copy.decimalMark = mark);
  }

  /// Whether a row of column names comes before the data.
  public TableOptions header(boolean present) {
    return with(copy -> copy.header = present);
  }

  /// Whether double quotes enclose cells, as they do by default, or are ordinary characters.
  public TableOptions quoting(boolean quoting) {
    return with(copy -> copy.quoting = quoting);
  }

  /// How many lines to ignore at the top.
  public TableOptions skipLines(int lines) {
    if (lines < 0) {
      throw new IllegalArgumentException("cannot skip " + lines + " lines");
    }
    return with(copy -> copy.skipLines = lines);
  }

  /// Names that the header is likely to have, which tell it from a title above it.
  public TableOptions expectNames(List<String> names) {
    return with(copy -> copy.expectedNames = List.copyOf(names));
  }

  /// Columns, by name or by number from 1, that hold numbers although they are written as dates,
  /// money or percentages. Learners of plain numbers refuse those otherwise.
  public TableOptions numeric(Collection<String> columns) {
    return with(copy -> copy.numericColumns = List.copyOf(columns));
  }

  /// `dmy` or `mdy`: whether a date such as `01/02/2024` starts with the day or with the month.
  public TableOptions dateOrder(String order) {
    DateOrder known =
        switch (order.toLowerCase(Locale.ROOT)) {
          case "dmy" -> DateOrder.DAY_FIRST;
          case "mdy" -> DateOrder.MONTH_FIRST;
          default ->
              throw new IllegalArgumentException(
                  "the date order must be dmy or mdy, not '" + order + "'");
        };
    return with(copy -> copy.dateOrder = known);
  }

  /// Words that are labels in columns of text, though they usually mark a missing value, such as
  /// `NA` for Namibia. Their letter case counts. Among numbers they are still missing.
  public TableOptions notMissing(Collection<String> words) {
    return with(copy -> copy.missingWords = new MissingWords(Set.copyOf(words)));
  }

  /// What a LibSVM file does not say: how many features a row has, and the value of one left out.
  public TableOptions sparse(int featureCount, double absentValue) {
    if (featureCount < 1) {
      throw new IllegalArgumentException("featureCount is " + featureCount);
    }
    return with(
        copy -> {
          copy.sparseWidth = featureCount;
          copy.absentValue = absentValue;
        });
  }

  /// Whether LibSVM indices start at 1. By default they start at 0, as XGBoost and LightGBM read
  /// them.
  public TableOptions oneBased(boolean oneBased) {
    return with(copy -> copy.oneBased = oneBased);
  }

  TableOptions with(Consumer<ReadSettings> change) {
    ReadSettings copy = settings.copy();
    copy.surveys = new ConcurrentHashMap<>();
    change.accept(copy);
    return new TableOptions(copy);
  }
}
