package dev.cordwood.table.text;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.RecordType;
import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.LabelCells;
import dev.cordwood.table.read.NumberCells;
import dev.cordwood.table.read.Selection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Decodes one chunk of delimited text. It takes cells from the parser as character ranges, so
/// numbers never become strings.
final class CsvDecoder extends CsvCallbackHandler<CellBatch> {
  static final String QUOTES_HINT = "; if quotes are ordinary characters here, add --no-quotes";

  private final String name;
  private final CsvHeader header;
  private final NumberCells numbers;
  private final List<CellLayout> layouts;
  private final Selection selection;
  private final TextChunker.Text text;
  private final CellBatch batch;
  private final LabelCells labels;

  private long line;
  private int cells;
  private int lastFilled;
  private boolean firstIsBlank;

  /// The first fault of the current row, held back since a wrong number of cells explains it
  /// better.
  private @Nullable TableException fault;

  CsvDecoder(
      String name,
      CsvHeader header,
      NumberParser numbers,
      List<CellLayout> layouts,
      Selection selection,
      TextChunker.Text text) {
    this.name = name;
    this.header = header;
    this.layouts = layouts;
    this.selection = selection;
    this.text = text;
    this.batch = new CellBatch(selection, text.records());
    this.numbers = batch.numberCells(header.names(), numbers);
    this.labels = batch.labelCells(header.names());
  }

  CellBatch decode(char delimiter) {
    if (text.hasStrayQuote()) {
      line = text.firstLine();
      batch.refuse(
          new TableException(place() + " has a quote that encloses no cell" + QUOTES_HINT));
      batch.endRow(line);
      return batch;
    }
    try {
      CsvSample.parser(delimiter, text.hasQuotes())
          .skipEmptyLines(false)
          .build(this, text.content())
          .forEach(unused -> endRow());
    } catch (CsvParseException invalid) {
      Throwable cause = invalid.getCause() == null ? invalid : invalid.getCause();
      throw new TableException(
          place()
              + " is not valid CSV: "
              + String.valueOf(cause.getMessage()).replaceAll("\\p{Cc}", "?")
              + QUOTES_HINT,
          invalid);
    }
    return batch;
  }

  @Override
  protected void beginRecord(long lineInChunk) {
    line = text.firstLine() + lineInChunk - 1;
    cells = 0;
    lastFilled = -1;
    fault = null;
  }

  @Override
  protected void addField(char[] chars, int start, int length, boolean quoted) {
    int column = cells++;
    boolean blank = isBlank(chars, start, length);
    lastFilled = blank ? lastFilled : column;
    firstIsBlank = column == 0 ? blank && !quoted : firstIsBlank;
    try {
      for (Selection.Target target : selection.targets(column)) {
        store(target, chars, start, length, length == 0 && !quoted);
      }
    } catch (BadCell bad) {
      if (fault == null) {
        fault =
            new TableException(
                place() + ", " + Words.column(header.names(), column) + ": " + bad.getMessage(),
                bad);
      }
    }
  }

  private void store(Selection.Target target, char[] chars, int start, int length, boolean isBare) {
    int row = batch.rowCount();
    ColumnRead field = target.field();
    switch (field.kind()) {
      case NUMBER ->
          batch.setNumber(row, target.slot(), numbers.parse(chars, start, length, field));
      case LABEL -> {
        CellLayout layout = layouts.get(field.column());
        batch.setNumber(
            row,
            target.slot(),
            isBare && layout.quotesEmptyText()
                ? Double.NaN
                : labels.code(chars, start, length, field, layout));
      }
      case TEXT ->
          batch.setText(
              row, target.slot(), isBare ? null : Cells.text(new String(chars, start, length)));
    }
  }

  private void endRow() {
    if (cells == 0 || (cells == 1 && firstIsBlank)) {
      if (header.width() == 1) {
        batch.findings.doubtfulBlankLine();
      }
      return;
    }
    // Empty cells past the last column come from a delimiter at the end of the row.
    if (cells < header.width() || lastFilled >= header.width()) {
      fault =
          new TableException(
              "%s has %s, and the table has %s"
                  .formatted(
                      place(), Words.count(cells, "cell"), Words.count(header.width(), "column")));
    }
    if (fault != null) {
      batch.refuse(fault);
    } else if (lastFilled < 0 && !selection.isLive) {
      batch.findings.emptyRow();
    }
    batch.endRow(line);
  }

  private String place() {
    return name + ", line " + line;
  }

  /// 0x1A, which old Windows tools put at the end of a file, counts as blank.
  private static boolean isBlank(char[] chars, int start, int length) {
    for (int i = start; i < start + length; i++) {
      if (chars[i] > ' ') {
        return false;
      }
    }
    return true;
  }

  @Override
  protected CellBatch buildRecord() {
    return batch;
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return cells;
  }

  @Override
  protected void setComment(char[] chars, int start, int length) {
    throw new AssertionError("comments are turned off");
  }

  @Override
  protected void setEmpty() {
    cells = 0;
  }
}
