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
/// dictionary. One thread may use it at a time.
public final class LeafReader {
  private static final int LOOKAHEAD = 4096;

  private final SchemaNode leaf;
  private final FileBytes file;
  private final ColumnChunk chunk;
  private final PageStream pages;
  private long rowsLeft;
  private long entriesInLaterPages;
  private int leftInPage;
  private LeafBuffers.@Nullable Held held;
  private @Nullable RunDecoder repetitions;
  private @Nullable RunDecoder definitions;

  /// A page has one of these two.
  private @Nullable RunDecoder ids;

  private @Nullable ValueDecoder values;

  /// Repetition levels that were decoded to find where a row ends.
  private int[] ahead = {};

  private int aheadStart;
  private int aheadEnd;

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
  public void read(int rowCount, LeafCells into, DecodeBuffers scratch) {
    into.clear();
    if (leaf.repetitionLevel() > 0) {
      readRepeated(rowCount, into, scratch);
    } else {
      while (into.entryCount < rowCount) {
        requirePage(scratch);
        readEntries(Math.min(rowCount - into.entryCount, leftInPage), into, scratch);
      }
    }
    passRows(rowCount);
  }

  /// Reads the next rows of a flat leaf as [ValueNumbers], with NaN for null.
  public void readNumbers(int rowCount, double[] into, int at, DecodeBuffers scratch) {
    scratch.values.count = 0;
    scratch.nulls.clear();
    while (scratch.nulls.rowCount() < rowCount) {
      readValues(readNulls(rowCount - scratch.nulls.rowCount(), scratch), scratch.values, scratch);
    }
    ValueNumbers.convert(leaf.type(), scratch.values, into, at);
    scratch.nulls.spread(into, at);
  }

  /// Reads at most `maxRows` of a flat leaf into the scratch, from one page. If that has dictionary
  /// ids, they are left in [DecodeBuffers#ids] in place of values.
  ///
  /// @return the dictionary in that case
  public @Nullable LeafValues readIds(int maxRows, DecodeBuffers scratch) {
    scratch.values.count = 0;
    scratch.nulls.clear();
    int count = readNulls(maxRows, scratch);
    if (ids == null) {
      readValues(count, scratch.values, scratch);
      return null;
    }
    ids.read(scratch.ids(count), 0, count);
    return held(scratch).dictionary;
  }

  /// Ends the reading, and passes its arrays on to the leaf's next reader.
  public void retire(DecodeBuffers scratch) {
    if (held != null) {
      scratch.buffers.giveBack(leaf.leafIndex(), held);
    }
    discard();
  }

  /// Ends the reading, and lets go of its arrays.
  public void discard() {
    held = null;
    repetitions = null;
    definitions = null;
    ids = null;
    values = null;
  }

  /// Takes at most `maxRows` of one page, and returns how many have a value.
  private int readNulls(int maxRows, DecodeBuffers scratch) {
    requirePage(scratch);
    int count = Math.min(maxRows, leftInPage);
    int before = scratch.nulls.presentCount();
    if (leaf.definitionLevel() > 0) {
      requireNonNull(definitions).findNulls(count, scratch.nulls);
    } else {
      scratch.nulls.addRows(count);
    }
    leftInPage -= count;
    passRows(count);
    return scratch.nulls.presentCount() - before;
  }

  /// A row may go on in the next page, so it ends only where another starts.
  private void readRepeated(int rowCount, LeafCells into, DecodeBuffers scratch) {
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
      readEntries(end - aheadStart, into, scratch);
      aheadStart = end;
      if (started > rowCount) {
        return;
      }
    }
    if (started < rowCount) {
      throw wrongRowCount();
    }
  }

  private void readEntries(int count, LeafCells into, DecodeBuffers scratch) {
    boolean hasLevels = leaf.definitionLevel() > 0;
    into.reserve(count, hasLevels, leaf.repetitionLevel() > 0);
    int present =
        hasLevels
            ? requireNonNull(definitions).read(into.definitions, into.entryCount, count)
            : count;
    into.entryCount += count;
    leftInPage -= count;
    readValues(present, into.values, scratch);
  }

  private void readValues(int count, LeafValues into, DecodeBuffers scratch) {
    if (ids == null) {
      requireNonNull(values).read(count, into);
    } else {
      ids.read(scratch.ids(count), 0, count);
      into.addFrom(held(scratch).dictionary, leaf.type().physical(), scratch.ids(), count);
    }
  }

  private void passRows(int rowCount) {
    rowsLeft -= rowCount;
    if (rowsLeft == 0 && (leftInPage > 0 || entriesInLaterPages > 0)) {
      throw wrongRowCount();
    }
  }

  private LeafBuffers.Held held(DecodeBuffers scratch) {
    if (held == null) {
      held = scratch.buffers.take(leaf.leafIndex());
      held.dictionary.count = 0;
    }
    return held;
  }

  private void requirePage(DecodeBuffers scratch) {
    if (leftInPage == 0 && !startPage(scratch)) {
      throw wrongRowCount();
    }
  }

  /// Moves to the next page that has entries, if there is one.
  private boolean startPage(DecodeBuffers scratch) {
    while (leftInPage == 0 && entriesInLaterPages > 0) {
      PageHeader header = pages.next();
      if (header.isDictionary()) {
        readDictionary(header, scratch);
      } else if (header.isData() && header.entryCount() > 0) {
        startData(header, pages.read(header, held(scratch), scratch), held(scratch).dictionary);
      }
    }
    return leftInPage > 0;
  }

  private void readDictionary(PageHeader header, DecodeBuffers scratch) {
    if (held != null) {
      throw ParquetFault.damaged("a dictionary is not its first page");
    }
    ValueDecoder.of(Encoding.PLAIN, leaf.type(), pages.read(header, held(scratch), scratch))
        .read(header.entryCount(), held(scratch).dictionary);
  }

  private void startData(PageHeader header, PageBytes page, LeafValues dictionary) {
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
      ids = new RunDecoder(page, page.nextByte(), dictionary.count - 1);
    }
  }

  private static ParquetFault wrongRowCount() {
    return ParquetFault.damaged("its pages do not hold its rows");
  }
}
