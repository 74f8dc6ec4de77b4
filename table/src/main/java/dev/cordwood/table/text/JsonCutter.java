package dev.cordwood.table.text;

import dev.cordwood.table.TableException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Cuts JSON into records by its brackets and quotes, so that they can be parsed apart. They may be
/// the elements of an array, or follow each other. In JSON Lines a record ends with its line, so a
/// broken one spoils no other.
final class JsonCutter {
  static final String NOT_RECORDS =
      "a table is JSON Lines or an array of objects, as pandas writes with orient='records'";

  /// @param number counts the file's records from 1
  record Span(int start, int end, long line, long number) {}

  /// Records, and what lay between them.
  record Run(TextChunker.Text text, List<Span> records) {}

  /// Beside white space: the mark of a JSON text sequence, and what Windows leaves in joined files.
  private static final String SEPARATORS = " \t\r\n,\u001E\u001A\uFEFF";

  private final TextChunker chunker;
  private final String name;
  final boolean isLines;
  final boolean isArray;
  private boolean inArray;
  private long recordCount;

  /// The line ends that the run has passed.
  private int lines;

  JsonCutter(TextChunker chunker, String name) throws IOException {
    this.chunker = chunker;
    this.name = name;
    int start = skipSpace(chunker, 0);
    this.isArray = chunker.isAt(start, '[');
    this.isLines = !isArray && fillsItsLine(start);
  }

  /// Whether the text starts as an object or an array does, and a header such as `[id],[age]` does
  /// not.
  static boolean recognizes(TextChunker chunker) throws IOException {
    int first = skipSpace(chunker, 0);
    String followers = chunker.isAt(first, '{') ? "\"}" : chunker.isAt(first, '[') ? "{[]" : "";
    if (followers.isEmpty()) {
      return false;
    }
    int second = skipSpace(chunker, first + 1);
    return chunker.has(second) && followers.indexOf(chunker.charAt(second)) >= 0;
  }

  /// Up to so many records, or null after the last.
  @Nullable Run next(int maxRecords) throws IOException {
    List<Span> records = new ArrayList<>();
    int at = 0;
    lines = 0;
    while (records.size() < maxRecords && at < TextChunker.TARGET_CHARS && goesOn(at, records)) {
      if (passesSeparator(at)) {
        at++;
      } else {
        long line = chunker.line() + lines;
        int end = isLines ? chunker.lineEnd(at) : endOfValue(at, false);
        records.add(new Span(at, end, line, ++recordCount));
        at = end;
      }
    }
    if (at == 0 && inArray) {
      throw new TableException(name + " is cut short: its array of records is never closed");
    }
    return at == 0 ? null : new Run(chunker.take(at, records.size(), lines, false, false), records);
  }

  /// A live reader passes on the records that it has, rather than wait for more.
  private boolean goesOn(int at, List<Span> records) throws IOException {
    if (!chunker.isLive() || records.isEmpty()) {
      return chunker.has(at);
    }
    return isLines ? chunker.hasWholeLine(at) : at < chunker.arrived();
  }

  private boolean passesSeparator(int at) {
    char c = chunker.charAt(at);
    if (isArray && c == (inArray ? ']' : '[')) {
      inArray = !inArray;
      return true;
    }
    lines += c == '\n' ? 1 : 0;
    return SEPARATORS.indexOf(c) >= 0;
  }

  /// Whether the first record is alone on its line, or is broken and has another on the next.
  private boolean fillsItsLine(int start) throws IOException {
    int end = endOfValue(start, true);
    int next = skipSpace(chunker, end);
    return chunker.isAt(next, '{') && chunker.charAt(next - 1) == '\n';
  }

  /// Anything that has no brackets ends at a separator, for the parser to refuse. A string holds no
  /// line end, so one that is never closed ends there.
  private int endOfValue(int start, boolean stopsAtLineEnd) throws IOException {
    int depth = 0;
    boolean inString = false;
    int escaped = -1;
    int at = start;
    while (chunker.has(at)) {
      requireWithinLimit(at, start);
      char[] chars = chunker.chars();
      for (int end = chunker.arrived(); at < end; at++) {
        char c = chars[at];
        if (c == '"') {
          inString ^= at != escaped;
        } else if (c == '\n') {
          if (depth == 0 || stopsAtLineEnd) {
            return at;
          }
          inString = false;
          lines++;
        } else if (inString) {
          escaped = c == '\\' && at != escaped ? at + 1 : escaped;
        } else if (c == '{' || c == '[') {
          depth++;
        } else if ((c == '}' || c == ']') && --depth <= 0) {
          return at + 1;
        } else if (depth == 0 && c == ',') {
          return at;
        }
      }
    }
    return at;
  }

  private void requireWithinLimit(int at, int recordStart) {
    if (at - recordStart > TextChunker.MAX_RECORD_CHARS) {
      throw new TableException(
          "%s: JSON record %d is longer than the limit of %d characters; %s"
              .formatted(name, recordCount + 1, TextChunker.MAX_RECORD_CHARS, NOT_RECORDS));
    }
  }

  private static int skipSpace(TextChunker chunker, int from) throws IOException {
    int at = from;
    while (chunker.has(at) && chunker.charAt(at) <= ' ') {
      at++;
    }
    return at;
  }
}
