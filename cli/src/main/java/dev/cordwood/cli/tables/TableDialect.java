package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableSource;
import dev.cordwood.table.TableOptions;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that say how a table's text is cut into cells.
@HelpSection(HelpSection.TABLE)
public final class TableDialect {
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

  /// `data` may be `-`, for standard input.
  public TableSource source(Path data, Streams streams) {
    TableOptions options = Failure.checkingOptions(this::given);
    return (Streams.isStandard(data)
            ? TableSource.of(streams.in(), TableInput.nameOf(data))
            : TableSource.of(data))
        .with(unused -> options);
  }

  private TableOptions given() {
    TableOptions options =
        TableOptions.detect().skipLines(skipLines).oneBased(oneBased).quoting(!noQuotes);
    options = delimiter == null ? options : options.delimiter(character(delimiter));
    options = decimalMark == null ? options : options.decimalMark(decimalMark);
    options = encoding == null ? options : options.encoding(charset(encoding));
    return header == null ? options : options.header(header);
  }

  private static char character(String delimiter) {
    String text = delimiter.equals("tab") || delimiter.equals("\\t") ? "\t" : delimiter;
    if (text.length() != 1) {
      throw Failure.wrongCall("--delimiter takes one character or 'tab', not '" + delimiter + "'");
    }
    return text.charAt(0);
  }

  private static Charset charset(String name) {
    Charset charset = Charset.forName(name, null);
    if (charset == null) {
      throw Failure.wrongCall("there is no encoding '" + name + "'");
    }
    return charset;
  }
}
