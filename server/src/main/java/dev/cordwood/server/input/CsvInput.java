package dev.cordwood.server.input;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.count;
import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.limits.RequestLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/// Reads CSV as RFC 4180 has it, in UTF-8. Every cell is text.
public final class CsvInput {
  private static final char UNDECODED = '\uFFFD';
  private static final int BUFFER_CHARS = 4 * RequestLimits.TEXT_CHARS;

  private enum Quotes {
    NONE,
    CLOSED,
    UNCLOSED
  }

  private CsvInput() {}

  /// `isHeader` says whether the cells of the first line are names.
  public static InputRows.Grid read(
      Bytes body,
      Predicate<List<String>> isHeader,
      RequestLimits limits,
      MemoryBudget.Account account) {
    RequestCells cells = new RequestCells(account);
    CsvLayouts layouts = new CsvLayouts();
    Quotes quotes = quotesOf(body);
    List<String> names = List.of();
    int width = -1;
    int rowCount = 0;
    try (CsvReader<Integer> lines =
        CsvReader.builder()
            .maxBufferSize(BUFFER_CHARS)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(quotes != Quotes.NONE)
            .build(new LineHandler(cells, layouts), textOf(body))) {
      for (int length : lines) {
        if (width < 0) {
          width = length;
          List<String> first = firstLine(cells, account);
          if (isHeader.test(first)) {
            names = first;
            continue;
          }
        }
        if (length != width) {
          throw bad(
              "row %d has %s, but the first line has %d"
                  .formatted(rowCount, count(length, "value"), width));
        }
        limits.checkRows(++rowCount);
      }
    } catch (CsvParseException | UncheckedIOException | IOException failure) {
      throw failure.getCause() instanceof RequestFailure own
          ? own
          : bad(
              "row %d is not valid CSV, or has a cell of more than %d characters"
                  .formatted(rowCount, RequestLimits.TEXT_CHARS));
    }
    if (width < 0) {
      throw bad("the body has no line of CSV");
    }
    if (quotes == Quotes.UNCLOSED) {
      throw bad(
          (rowCount == 0 ? "the header line" : "row " + (rowCount - 1))
              + " has a quote that is never closed");
    }
    return layouts.applyTo(new InputRows.Grid(cells, names.size(), rowCount, width, names));
  }

  /// The parser would take all the rows after an unclosed quote for one cell.
  private static Quotes quotesOf(Bytes body) {
    byte[] bytes = body.array();
    Quotes quotes = Quotes.NONE;
    // Within a bare cell a quote is text. Right after a closing one, it makes a doubled quote.
    boolean mayOpen = true;
    for (int at = RequestParser.startOfText(bytes, body.size()); at < body.size(); at++) {
      byte next = bytes[at];
      if (quotes == Quotes.UNCLOSED) {
        quotes = next == '"' ? Quotes.CLOSED : quotes;
      } else if (next == '"' && mayOpen) {
        quotes = Quotes.UNCLOSED;
      } else {
        mayOpen =
            next == ',' || next == '\n' || next == '\r' || (mayOpen && next >= 0 && next <= ' ');
      }
    }
    return quotes;
  }

  private static Reader textOf(Bytes body) {
    int start = RequestParser.startOfText(body.array(), body.size());
    return new InputStreamReader(
        new ByteArrayInputStream(body.array(), start, body.size() - start), UTF_8);
  }

  private static List<String> firstLine(RequestCells cells, MemoryBudget.Account account) {
    RequestLimits.checkColumns(cells.size());
    List<String> line = new ArrayList<>();
    for (int cell = 0; cell < cells.size(); cell++) {
      line.add(cells.text(cell));
      account.chargeName(line.getLast());
    }
    return line;
  }

  /// Adds a line's cells, and gives their number.
  private static final class LineHandler extends AbstractBaseCsvCallbackHandler<Integer> {
    private final RequestCells cells;
    private final CsvLayouts layouts;
    private boolean owesFirstCell;

    LineHandler(RequestCells cells, CsvLayouts layouts) {
      this.layouts = layouts;
      this.cells = cells;
    }

    @Override
    protected void handleField(int field, char[] chars, int start, int length, boolean isQuoted) {
      if (length > RequestLimits.TEXT_CHARS) {
        throw new CsvParseException("a cell is too long");
      }
      // A blank line, which is skipped, comes as one empty cell. So that is added only once the
      // line has shown itself to be more.
      boolean isBlank = field == 0 && length == 0 && !isQuoted;
      if (field == 1 && owesFirstCell) {
        cells.addText("");
      }
      owesFirstCell = isBlank;
      if (!isBlank) {
        String cell = new String(chars, start, length);
        layouts.note(cells.size(), cell, isQuoted);
        if (cell.indexOf(UNDECODED) >= 0) {
          cells.addFault("is not UTF-8");
        } else {
          cells.addText(cell);
        }
      }
    }

    @Override
    protected Integer buildRecord() {
      return getFieldCount();
    }
  }
}
