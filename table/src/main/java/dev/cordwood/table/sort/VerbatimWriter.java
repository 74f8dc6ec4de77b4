package dev.cordwood.table.sort;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.cells.Dialect;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/// Writes sorted rows in the dialect that they came in. Unlike `CsvWriter`, it changes no cell.
public final class VerbatimWriter {
  /// Carries the stream's fault through code that takes no checked exception.
  public static final class Failed extends RuntimeException {
    private static final long serialVersionUID = 1;

    public final IOException failure;

    Failed(IOException failure) {
      super(failure);
      this.failure = failure;
    }
  }

  private static final int FLUSH_CHARS = 1 << 15;

  private final OutputStream out;
  private final Dialect dialect;
  private final StringBuilder text = new StringBuilder();

  public VerbatimWriter(OutputStream out, Dialect dialect) {
    this.out = out;
    this.dialect = dialect;
  }

  public void write(List<String> cells) {
    for (int column = 0; column < cells.size(); column++) {
      String cell = cells.get(column);
      if (column > 0) {
        text.append(dialect.delimiter());
      }
      // A blank line would be no row.
      if (dialect.quoting() && (needsQuotes(cell) || (cells.size() == 1 && cell.isBlank()))) {
        text.append('"').append(cell.replace("\"", "\"\"")).append('"');
      } else {
        text.append(cell);
      }
    }
    if (text.append('\n').length() >= FLUSH_CHARS) {
      flush();
    }
  }

  public void flush() {
    try {
      out.write(text.toString().getBytes(UTF_8));
      text.setLength(0);
    } catch (IOException failure) {
      throw new Failed(failure);
    }
  }

  /// A reader that guesses the delimiter would take a bare tab or semicolon for it.
  private boolean needsQuotes(String cell) {
    for (int at = 0; at < cell.length(); at++) {
      char c = cell.charAt(at);
      if (c == dialect.delimiter() || c == '"' || c == '\n' || c == '\r') {
        return true;
      }
      if (c == '\t' || (c == ';' && dialect.delimiter() != '\t')) {
        return true;
      }
    }
    return false;
  }
}
