package dev.cordwood.table.parquet.pages;

import static java.util.Objects.requireNonNull;

import dev.cordwood.table.parquet.format.ColumnChunk;
import dev.cordwood.table.parquet.format.Encoding;
import dev.cordwood.table.parquet.format.FileBytes;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.SchemaNode;
import org.jspecify.annotations.Nullable;

/// Reads one leaf of one row group from start to end, some rows at a time. It holds a page and the
/// dictionary, and lets go of both after the last row. One thread may use it at a time.
public final class LeafReader {
  private static final int LOOKAHEAD = 4096;

  private final SchemaNode leaf;
  private final FileBytes file;
  private final ColumnChunk chunk;
  private final PageStream pages;
  private long rowsLeft;
  private long entriesInLaterPages;
  private int leftInPage;
  private @Nullable Values dictionary;
  private @Nullable RunDecoder repetitions;
  private @Nullable RunDecoder definitions;

  /// A page has one of these two.
  private @Nullable RunDecoder ids;

  private @Nullable ValueDecoder values;

  /// Repetition levels that were decoded to find where a row ends.
  private int[] ahead = {};

  private int aheadStart;
  private int aheadEnd;
  private int presentCount;

  public LeafReader(RowGroup group, SchemaNode leaf) {
    this.leaf = leaf;
    this.file = group.file();
    this.chunk = group.chunk(leaf);
    this.pages = new PageStream(file, chunk);
    this.rowsLeft = group.rowCount();
    this.entriesInLaterPages = chunk.entries();
  }

  public ColumnChunk chunk() {
    return chunk;
  }

  /// About the most memory that it will hold.
  public long footprint() {
    return PageStream.footprint(file, chunk);
  }

  /// Replaces the content of `into` with the next rows.
  public void read(int rowCount, LeafCells into, Scratch scratch) {
    into.clear();
    if (leaf.repetitionLevel() > 0) {
      readRepeated(rowCount, into, scratch);
    } else {
      while (into.entryCount < rowCount) {
        requirePage(scratch);
        readEntries(Math.min(rowCount - into.entryCount, leftInPage), into, scratch, true);
      }
    }
    passRows(rowCount);
  }

  /// Reads the next rows of a flat leaf as [ValueNumbers], with NaN for null.
  public void readNumbers(int rowCount, double[] into, int at, Scratch scratch) {
    LeafCells cells = scratch.cells;
    read(rowCount, cells, scratch);
    ValueNumbers.convert(leaf.type(), cells.values, into, at);
    cells.spread(leaf.definitionLevel(), cells.values.count, into, at);
  }

  /// Reads at most `maxRows` of a flat leaf into the scratch's cells, from one page. If that has
  /// dictionary ids, they are left in [Scratch#ids] in place of values.
  ///
  /// @return the dictionary in that case
  public @Nullable Values readIds(int maxRows, Scratch scratch) {
    scratch.cells.clear();
    requirePage(scratch);
    Values used = ids == null ? null : dictionary;
    readEntries(Math.min(maxRows, leftInPage), scratch.cells, scratch, false);
    passRows(scratch.cells.entryCount);
    return used;
  }

  /// How many of the entries from [#readIds] are not null.
  public int presentCount() {
    return presentCount;
  }

  /// A row may go on in the next page, so it ends only where another starts.
  private void readRepeated(int rowCount, LeafCells into, Scratch scratch) {
    int started = 0;
    while (leftInPage > 0 || startPage(scratch)) {
      if (aheadStart == aheadEnd) {
        aheadStart = 0;
        aheadEnd = Math.min(leftInPage, LOOKAHEAD);
        ahead = aheadEnd <= ahead.length ? ahead : new int[aheadEnd];
        requireNonNull(repetitions).read(ahead, 0, aheadEnd);
      }
      if (started == 0 && ahead[aheadStart] != 0) {
        throw ParquetFault.damaged("a list goes on without having started");
      }
      int end = aheadStart;
      while (end < aheadEnd && (ahead[end] != 0 || started++ < rowCount)) {
        end++;
      }
      into.reserve(end - aheadStart, true, true);
      System.arraycopy(ahead, aheadStart, into.repetitions, into.entryCount, end - aheadStart);
      readEntries(end - aheadStart, into, scratch, true);
      aheadStart = end;
      if (started > rowCount) {
        return;
      }
    }
    if (started < rowCount) {
      throw wrongRowCount();
    }
  }

  private void readEntries(int count, LeafCells into, Scratch scratch, boolean looksUp) {
    boolean hasLevels = leaf.definitionLevel() > 0;
    into.reserve(count, hasLevels, leaf.repetitionLevel() > 0);
    presentCount =
        hasLevels
            ? requireNonNull(definitions).read(into.definitions, into.entryCount, count)
            : count;
    into.entryCount += count;
    leftInPage -= count;
    if (presentCount == 0) {
      return;
    }
    if (ids == null) {
      requireNonNull(values).read(presentCount, into.values);
      return;
    }
    ids.read(scratch.ids(presentCount), 0, presentCount);
    if (looksUp) {
      into.values.addFrom(
          requireNonNull(dictionary), leaf.type().physical(), scratch.ids(), presentCount);
    }
  }

  private void passRows(int rowCount) {
    rowsLeft -= rowCount;
    if (rowsLeft > 0) {
      return;
    }
    if (leftInPage > 0 || entriesInLaterPages > 0) {
      throw wrongRowCount();
    }
    pages.release();
    dictionary = null;
    repetitions = null;
    definitions = null;
    ids = null;
    values = null;
  }

  private void requirePage(Scratch scratch) {
    if (leftInPage == 0 && !startPage(scratch)) {
      throw wrongRowCount();
    }
  }

  /// Moves to the next page that has entries, if there is one.
  private boolean startPage(Scratch scratch) {
    while (leftInPage == 0 && entriesInLaterPages > 0) {
      PageHeader header = pages.next();
      if (header.isDictionary()) {
        dictionary = new Values();
        ValueDecoder.of(Encoding.PLAIN, leaf.type(), pages.read(header, scratch))
            .read(header.entryCount(), dictionary);
        pages.release();
      } else if (header.isData() && header.entryCount() > 0) {
        startData(header, pages.read(header, scratch));
      }
    }
    return leftInPage > 0;
  }

  private void startData(PageHeader header, PageBytes page) {
    leftInPage = header.entryCount();
    entriesInLaterPages -= leftInPage;
    if (entriesInLaterPages < 0) {
      throw wrongRowCount();
    }
    repetitions = header.repetitions(page, leaf.repetitionLevel());
    definitions = header.definitions(page, leaf.definitionLevel());
    int encoding = header.encoding();
    ids = null;
    if (page.remaining() == 0) {
      // A page of nulls may lack even the header of its encoding.
      values = ValueDecoder.of(Encoding.PLAIN, leaf.type(), page);
    } else if (encoding != Encoding.RLE_DICTIONARY && encoding != Encoding.PLAIN_DICTIONARY) {
      values = ValueDecoder.of(encoding, leaf.type(), page);
    } else {
      ids = new RunDecoder(page, page.nextByte(), (dictionary == null ? 0 : dictionary.count) - 1);
    }
  }

  private static ParquetFault wrongRowCount() {
    return ParquetFault.damaged("its pages do not hold its rows");
  }
}
