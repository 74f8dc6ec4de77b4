package dev.cordwood.table.text;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Lines of `label index:value ...`. Column `i` is feature `i`, and the label is one more column
/// after the features. A line's `qid:` is in a further column, which [#columnCount] leaves out.
public final class LibsvmSource implements Source {
  public static final int SAMPLE_LINES = 200;

  private static final Pattern LINE =
      Pattern.compile("[-+.,:\\deE]+\\s++(qid:|\\d+:)[^\\s,;:]+(\\s++\\d+:.*)?");
  private static final String QUERY_PREFIX = "qid:";
  private static final Pattern INDEX = Pattern.compile("\\s(\\d++):");
  private static final int MAX_INDEX_DIGITS = 7;
  private static final int COUNTED_LINES = 4096;
  private static final NumberParser NUMBERS = new NumberParser(NumberParser.Mark.POINT, false);

  private final TextChunker chunker;
  private final String name;
  private final int width;
  private final int firstIndex;
  private final double absent;

  public LibsvmSource(TextChunker chunker, String name, ReadSettings options) {
    if (options.sparseWidth == 0) {
      throw new TableException(
          name
              + " is LibSVM, which does not say how many features it has; set TableOptions.sparse");
    }
    this.chunker = chunker;
    this.name = name;
    this.width = options.sparseWidth;
    this.firstIndex = options.oneBased ? 1 : 0;
    this.absent = options.absentValue;
  }

  /// Whether the first line that has more than a label is LibSVM.
  public static boolean recognizes(String sample) {
    return sample
        .lines()
        .map(line -> withoutComment(line).strip())
        .filter(line -> !line.isEmpty() && !NumberParser.looksNumeric(line))
        .findFirst()
        .filter(line -> LINE.matcher(line).matches())
        .isPresent();
  }

  private static String withoutComment(String line) {
    int comment = line.indexOf('#');
    return comment < 0 ? line : line.substring(0, comment);
  }

  @Override
  public List<String> names() {
    return List.of();
  }

  @Override
  public int columnCount() {
    return width + 1;
  }

  private int queryColumn() {
    return width + 1;
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public OptionalDouble progress() throws IOException {
    return chunker.progress.get();
  }

  @Override
  public @Nullable Chunk next(Selection selection, int maxRows) throws IOException {
    chunker.setLive(selection.isLive);
    TextChunker.Text text = chunker.nextLines(maxRows);
    return text == null ? null : Chunk.of(text.bytes(), () -> decode(text, selection));
  }

  @Override
  public void close() throws IOException {
    chunker.close();
  }

  /// A malformed entry is left for the real read to report.
  @Override
  public int countFeatures() throws IOException {
    int highest = -1;
    for (TextChunker.Text text; (text = chunker.nextLines(COUNTED_LINES)) != null; ) {
      long line = text.firstLine();
      for (Iterator<String> lines = text.content().lines().iterator(); lines.hasNext(); line++) {
        highest = Math.max(highest, highestIndex(withoutComment(lines.next()), line));
      }
    }
    return highest + 1 - firstIndex;
  }

  /// An index is digits between a space and a colon.
  private int highestIndex(String row, long line) {
    int highest = -1;
    for (int colon = row.indexOf(':'); colon >= 0; colon = row.indexOf(':', colon + 1)) {
      int start = colon;
      while (start > 0 && row.charAt(start - 1) >= '0' && row.charAt(start - 1) <= '9') {
        start--;
      }
      if (start > 0 && start < colon && row.charAt(start - 1) <= ' ') {
        highest = Math.max(highest, countedIndex(row.substring(start, colon), line));
      }
    }
    return highest;
  }

  private int countedIndex(String digits, long line) {
    if (digits.length() > MAX_INDEX_DIGITS) {
      throw new TableException(
          "%s, line %d: the index %s is above the limit of %s; number the features from 0 up, or hash them to fewer"
              .formatted(name, line, Words.quote(digits), "9".repeat(MAX_INDEX_DIGITS)));
    }
    return Integer.parseInt(digits);
  }

  private CellBatch decode(TextChunker.Text text, Selection selection) {
    CellBatch batch = new CellBatch(selection, text.records());
    batch.fill(absent);
    EntryList entries = selection.keepsEntries ? new EntryList(text.records()) : null;
    long line = text.firstLine();
    for (Iterator<String> lines = text.content().lines().iterator(); lines.hasNext(); line++) {
      StringTokenizer words = new StringTokenizer(withoutComment(lines.next()));
      if (words.hasMoreTokens()) {
        try {
          decodeRow(words, selection, batch, entries);
        } catch (BadCell bad) {
          batch.refuse(new TableException(name + ", line " + line + ": " + bad.getMessage(), bad));
        }
        batch.endRow(line);
        if (entries != null) {
          entries.endRow();
        }
      }
    }
    batch.entries = entries == null ? null : entries.entries();
    return batch;
  }

  private void decodeRow(
      StringTokenizer words, Selection selection, CellBatch batch, @Nullable EntryList entries) {
    String label = words.nextToken();
    if (label.indexOf(':') >= 0 && label.matches("\\d+:.*")) {
      throw new BadCell(
          label,
          "may be an entry or a weighted label; start each line with a plain label, such as 0");
    }
    store(width, label.split(":", 2)[0], selection, batch);
    boolean hasQuery = false;
    while (words.hasMoreTokens()) {
      String word = words.nextToken();
      if (!word.startsWith(QUERY_PREFIX)) {
        storeEntry(word, selection, batch, entries);
      } else if (hasQuery) {
        throw new BadCell(word, "is the line's second query id");
      } else if (word.equals(QUERY_PREFIX)) {
        throw new BadCell(word, "has no id");
      } else {
        store(queryColumn(), word.substring(QUERY_PREFIX.length()), selection, batch);
        hasQuery = true;
      }
    }
    if (!hasQuery && selection.targets(queryColumn()).length > 0) {
      throw new BadCell(label, "is not followed by a query id, such as qid:1");
    }
  }

  private void storeEntry(
      String entry, Selection selection, CellBatch batch, @Nullable EntryList entries) {
    int colon = entry.indexOf(':');
    int column;
    try {
      column = Integer.parseInt(entry, 0, Math.max(0, colon), 10) - firstIndex;
    } catch (NumberFormatException e) {
      if (!INDEX.matcher(" " + entry).lookingAt()) {
        throw new BadCell(entry, "is not index:value");
      }
      column = Integer.MAX_VALUE;
    }
    if (column < 0 || column >= width) {
      throw new BadCell(
          entry,
          "has an index outside %d to %d, as the model has %s%s"
              .formatted(
                  firstIndex,
                  firstIndex + width - 1,
                  Words.count(width, "feature"),
                  column == width && firstIndex == 0
                      ? "; if indices start at 1, add --one-based"
                      : ""));
    }
    String cell = entry.substring(colon + 1);
    store(column, cell, selection, batch);
    if (entries != null) {
      entries.add(column, NUMBERS.parse(cell.toCharArray(), 0, cell.length()));
    }
  }

  /// LibSVM has only numbers, so a categorical feature holds codes.
  private static void store(int column, String cell, Selection selection, CellBatch batch) {
    for (Selection.Target target : selection.targets(column)) {
      if (target.field().kind() == ColumnRead.Kind.TEXT) {
        batch.setText(batch.rowCount(), target.slot(), Cells.text(cell));
      } else {
        batch.setNumber(
            batch.rowCount(), target.slot(), NUMBERS.parse(cell.toCharArray(), 0, cell.length()));
      }
    }
  }
}
