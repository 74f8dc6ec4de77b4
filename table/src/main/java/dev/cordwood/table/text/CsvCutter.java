package dev.cordwood.table.text;

import dev.cordwood.table.TableException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/// Cuts delimited text into runs of whole records, so that they can be parsed apart. A line end
/// inside quotes does not end a record.
record CsvCutter(TextChunker chunker, String name, char delimiter) {
  /// How long a live reader waits for a closing quote.
  private static final int MAX_LIVE_CELL_LINES = 1000;

  private static final int NEVER_CLOSED = -1;

  /// The next records, or null at the end of the text.
  TextChunker.@Nullable Text next(int maxRecords) throws IOException {
    int at = 0;
    int records = 0;
    int lines = 0;
    boolean hasQuotes = false;
    while (records < maxRecords && at < TextChunker.TARGET_CHARS && chunker.hasAnother(at)) {
      int start = at;
      int linesBefore = lines;
      for (at = nextSpecial(at); chunker.isAt(at, '"'); at = nextSpecial(at)) {
        hasQuotes = true;
        if (opensCell(at, start)) {
          int close = closingQuote(at);
          if (chunker.isLive() && (close == NEVER_CLOSED || !closesCell(close))) {
            return records > 0
                ? chunker.take(start, records, linesBefore, true, false)
                : chunker.take(chunker.endOfLines(1), 1, 1, false, true);
          }
          if (close == NEVER_CLOSED) {
            throw unclosed(at, chunker.line() + linesBefore);
          }
          lines += countLineEnds(at, close);
          at = close;
        }
        at++;
      }
      at = chunker.afterLineEnd(at);
      records++;
      lines++;
    }
    return records == 0 ? null : chunker.take(at, records, lines, hasQuotes, false);
  }

  /// The next quote or line end, or the end of the text.
  private int nextSpecial(int from) throws IOException {
    for (int at = from; chunker.has(at); at = chunker.arrived()) {
      char[] chars = chunker.chars();
      for (int i = at, end = chunker.arrived(); i < end; i++) {
        char c = chars[i];
        if (c <= '"' && (c == '"' || c == '\n' || c == '\r')) {
          return i;
        }
      }
    }
    return chunker.arrived();
  }

  /// A quote in the middle of a cell, as in `5" disk`, is an ordinary character.
  private boolean opensCell(int quote, int recordStart) {
    int at = quote - 1;
    while (at >= recordStart && chunker.charAt(at) != delimiter && chunker.charAt(at) <= ' ') {
      at--;
    }
    return at < recordStart || chunker.charAt(at) == delimiter;
  }

  private boolean closesCell(int quote) throws IOException {
    for (int at = quote + 1; chunker.has(at); at++) {
      char c = chunker.charAt(at);
      if (c == delimiter || c == '\n' || c == '\r') {
        return true;
      }
      if (c > ' ') {
        return false;
      }
    }
    return true;
  }

  private int closingQuote(int open) throws IOException {
    int lines = 0;
    for (int at = open + 1; at - open < TextChunker.MAX_RECORD_CHARS && chunker.has(at); at++) {
      if (chunker.charAt(at) == '"') {
        if (!chunker.isAt(at + 1, '"')) {
          return at;
        }
        at++;
      } else if (chunker.isLive() && chunker.charAt(at) == '\n' && ++lines == MAX_LIVE_CELL_LINES) {
        break;
      }
    }
    return NEVER_CLOSED;
  }

  private TableException unclosed(int open, long onLine) {
    String cause =
        chunker.arrived() - open < TextChunker.MAX_RECORD_CHARS
            ? "a quote is never closed"
            : "a quoted cell is longer than the limit of %d characters, or never closed"
                .formatted(TextChunker.MAX_RECORD_CHARS);
    return new TableException(name + ", line " + onLine + ": " + cause + CsvDecoder.QUOTES_HINT);
  }

  private int countLineEnds(int from, int to) {
    int count = 0;
    for (int at = from; at < to; at++) {
      char c = chunker.charAt(at);
      count += c == '\n' || (c == '\r' && chunker.charAt(at + 1) != '\n') ? 1 : 0;
    }
    return count;
  }
}
