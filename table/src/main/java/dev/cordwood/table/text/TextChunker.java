package dev.cordwood.table.text;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.read.Source;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Reads text ahead as far as it is looked at, and hands it out in runs of whole lines, or of the
/// records that a [CsvCutter] or a [JsonCutter] has found.
public final class TextChunker implements Closeable {
  /// Whole records, starting on line `firstLine`; `records` counts blank ones too.
  ///
  /// @param hasStrayQuote whether it is one line with a quote that encloses no cell
  record Text(
      String content, long firstLine, int records, boolean hasQuotes, boolean hasStrayQuote) {
    /// With the parser's copy.
    long bytes() {
      return 3L * content.length();
    }
  }

  static final int MAX_RECORD_CHARS = 1 << 24;

  static final int TARGET_CHARS = 1 << 21;
  private static final int READ_CHARS = 1 << 16;

  final Source.Progress progress;

  private final Reader reader;
  private final String name;
  private char[] buffer = new char[2 * READ_CHARS];
  private int length;
  private boolean ended;
  private boolean isLive;
  private long line = 1;

  public TextChunker(Reader reader, String name, Source.Progress progress) {
    this.progress = progress;
    this.reader = reader;
    this.name = name;
  }

  /// From here on, a run ends with the text that has arrived, rather than wait for more, and a
  /// stray quote spoils only its own line.
  void setLive(boolean live) {
    isLive = live;
  }

  boolean isLive() {
    return isLive;
  }

  public boolean hasEnded() throws IOException {
    return !has(0);
  }

  /// The line that comes next.
  long line() {
    return line;
  }

  /// Up to `lines` whole lines from here, without consuming them.
  public String peek(int lines) throws IOException {
    int end = endOfLines(lines);
    return new String(buffer, 0, end);
  }

  /// Consumes lines, whatever quotes they hold.
  public void skip(long lines) throws IOException {
    for (long i = 0; i < lines && has(0); i++) {
      consume(endOfLines(1), 1);
    }
  }

  public void skipBlankLines() throws IOException {
    for (int at = 0; has(at) && Cells.isPadding(buffer[at]); ) {
      if (buffer[at] == '\n' || buffer[at] == '\r' || !has(at + 1)) {
        skip(1);
        at = 0;
      } else {
        at++;
      }
    }
  }

  /// Puts back text that was taken, and which starts on that line.
  void unread(String text, long firstLine) {
    char[] joined = new char[Math.max(buffer.length, text.length() + length + READ_CHARS)];
    text.getChars(0, text.length(), joined, 0);
    System.arraycopy(buffer, 0, joined, text.length(), length);
    buffer = joined;
    length += text.length();
    line = firstLine;
  }

  /// A character that [#has] has confirmed.
  char charAt(int at) {
    return buffer[at];
  }

  boolean isAt(int at, char c) throws IOException {
    return has(at) && buffer[at] == c;
  }

  /// The text from here, as far as it has [#arrived]. [#has] may replace the array.
  char[] chars() {
    return buffer;
  }

  int arrived() {
    return length;
  }

  /// The next line end, whatever quotes come before it, or the end of the text.
  int lineEnd(int from) throws IOException {
    for (int at = from; has(at); at = length) {
      char[] chars = buffer;
      for (int i = at; i < length; i++) {
        if (chars[i] == '\n' || chars[i] == '\r') {
          return i;
        }
      }
    }
    return length;
  }

  /// The next lines, whatever quotes they hold, or null at the end of the text.
  @Nullable Text nextLines(int maxLines) throws IOException {
    String content = peek(maxLines);
    Text text = new Text(content, line, (int) content.lines().count(), false, false);
    consume(content.length(), text.records());
    return content.isEmpty() ? null : text;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  int endOfLines(int lines) throws IOException {
    int at = 0;
    for (int i = 0; i < lines && hasAnother(at) && (i < 3 || at < TARGET_CHARS); i++) {
      at = afterLineEnd(lineEnd(at));
    }
    return at;
  }

  int afterLineEnd(int at) throws IOException {
    if (!has(at)) {
      return at;
    }
    return buffer[at] == '\r' && has(at + 1) && buffer[at + 1] == '\n' ? at + 2 : at + 1;
  }

  /// Whether a run that has reached this place can go on.
  boolean hasAnother(int at) throws IOException {
    return (isLive && at > 0) ? hasWholeLine(at) : has(at);
  }

  boolean hasWholeLine(int from) {
    for (int at = from; at < length; at++) {
      if (buffer[at] == '\n' || buffer[at] == '\r') {
        return true;
      }
    }
    return false;
  }

  /// Whether the text has a character at this place. Reads more as needed.
  boolean has(int at) throws IOException {
    return at < length || readUpTo(at);
  }

  private boolean readUpTo(int at) throws IOException {
    while (at >= length && !ended) {
      if (length > TARGET_CHARS + MAX_RECORD_CHARS) {
        throw new TableException(
            "%s: a row from line %d on is longer than the limit of %d characters"
                .formatted(name, line, MAX_RECORD_CHARS));
      }
      if (buffer.length - length < READ_CHARS) {
        buffer = Arrays.copyOf(buffer, buffer.length + buffer.length / 2);
      }
      int read = reader.read(buffer, length, READ_CHARS);
      ended = read < 0;
      length += Math.max(0, read);
    }
    return at < length;
  }

  Text take(int chars, int records, int lines, boolean hasQuotes, boolean hasStrayQuote) {
    Text text = new Text(new String(buffer, 0, chars), line, records, hasQuotes, hasStrayQuote);
    consume(chars, lines);
    return text;
  }

  private void consume(int chars, int lines) {
    System.arraycopy(buffer, chars, buffer, 0, length - chars);
    length -= chars;
    line += lines;
  }
}
