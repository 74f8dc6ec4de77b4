package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableSource;
import dev.cordwood.table.TableOptions;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options of every command that reads a table.
public final class TableInput {
  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "The character between cells, or 'tab'. Default: found from the content.")
  private @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The decimal mark, '.' or ','. Naming it also allows thousands separators.")
  private @Nullable Character decimalMark;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The text encoding, such as windows-1252. Default: UTF-8, or as marked.")
  private @Nullable String encoding;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the first row names the columns. Default: found from the content.")
  private @Nullable Boolean header;

  @Option(names = "--skip-lines", paramLabel = "N", description = "Ignore the first N lines.")
  private int skipLines;

  @Option(names = "--no-quotes", description = "Double quotes are ordinary characters.")
  private boolean noQuotes;

  @Option(names = "--one-based", description = "LibSVM indices start at 1 rather than 0.")
  private boolean oneBased;

  @Option(
      names = "--not-missing",
      paramLabel = "WORDS",
      split = ",",
      description = "Words such as NA that are labels in columns of text, not missing values.")
  private List<String> notMissing = List.of();

  @Option(
      names = "--numeric",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Columns of dates, money or percentages to learn from as numbers.")
  private List<String> numeric = List.of();

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "dmy or mdy, for dates such as 01/02/2024. Default: found from the content.")
  private @Nullable String dateOrder;

  public static String nameOf(Path data) {
    return Streams.isStandard(data) ? "standard input" : data.toString();
  }

  /// `data` may be `-`, for standard input.
  public TableSource source(Path data, Streams streams) {
    TableOptions options = Failure.checkingOptions(this::given);
    return (Streams.isStandard(data)
            ? TableSource.of(streams.in(), nameOf(data))
            : TableSource.of(data))
        .with(unused -> options);
  }

  private TableOptions given() {
    TableOptions options =
        TableOptions.detect()
            .skipLines(skipLines)
            .oneBased(oneBased)
            .quoting(!noQuotes)
            .notMissing(notMissing)
            .numeric(numeric);
    if (dateOrder != null) {
      if (!dateOrder.matches("(?i)dmy|mdy")) {
        throw Failure.wrongCall("--date-order takes dmy or mdy, not '" + dateOrder + "'");
      }
      options = options.dateOrder(dateOrder);
    }
    if (delimiter != null) {
      String text = delimiter.equals("tab") || delimiter.equals("\\t") ? "\t" : delimiter;
      if (text.length() != 1) {
        throw Failure.wrongCall(
            "--delimiter takes one character or 'tab', not '" + delimiter + "'");
      }
      options = options.delimiter(text.charAt(0));
    }
    options = decimalMark == null ? options : options.decimalMark(decimalMark);
    options = encoding == null ? options : options.encoding(charset(encoding));
    return header == null ? options : options.header(header);
  }

  private static Charset charset(String name) {
    Charset charset = Charset.forName(name, null);
    if (charset == null) {
      throw Failure.wrongCall("there is no encoding '" + name + "'");
    }
    return charset;
  }
}
