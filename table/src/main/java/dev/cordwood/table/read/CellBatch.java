package dev.cordwood.table.read;

import dev.cordwood.table.RowBatch;
import dev.cordwood.table.SparseEntries;
import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.CellFormat;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.cells.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The cells of some rows, as a source fills them in. Users see them through a [RowBatch].
public final class CellBatch {
  public final Selection selection;
  private final double[] values;
  private final @Nullable String[] texts;

  /// For each text field, the cells that stand in for its [#texts], if any do.
  private final @Nullable StoredCells[] stored;

  private final boolean isByColumn;
  private volatile double @Nullable [] transposed;
  public final ReadWarnings findings = new ReadWarnings();

  /// The file that holds the rows, if the table has several.
  public @Nullable String part;

  /// What a sparse table stores, if the selection keeps that.
  public @Nullable SparseEntries entries;

  private final long[] lines;
  private final Map<Integer, String> faults = new HashMap<>();
  private int rowCount;

  public CellBatch(Selection selection, int capacity) {
    this(selection, capacity, false);
  }

  private CellBatch(Selection selection, int capacity, boolean isByColumn) {
    this.selection = selection;
    this.isByColumn = isByColumn;
    this.stored = new StoredCells[selection.textCount];
    this.lines = new long[capacity];
    this.values = new double[Math.multiplyExact(capacity, selection.numberCount)];
    this.texts = new String[Math.multiplyExact(capacity, selection.textCount)];
  }

  /// A batch that will have exactly that many rows, and keeps each field's numbers together.
  public static CellBatch byColumn(Selection selection, int rowCount) {
    return new CellBatch(selection, rowCount, true);
  }

  public static CellBatch of(RowBatch batch) {
    return TableAccess.get().behind(batch);
  }

  public int rowCount() {
    return rowCount;
  }

  public int textCount() {
    return selection.textCount;
  }

  /// Whether [#valuesByColumn] is the layout that needs no copy.
  public boolean isByColumn() {
    return isByColumn;
  }

  /// Row-major.
  public double[] values() {
    return isByColumn ? transposed(selection.numberCount, lines.length) : values;
  }

  public double[] valuesByColumn() {
    return isByColumn ? values : transposed(rowCount, selection.numberCount);
  }

  public @Nullable StoredCells stored(int index) {
    return stored[index];
  }

  public String text(int row, int index) {
    return Objects.requireNonNullElse(textOrNull(row, index), "");
  }

  public @Nullable String textOrNull(int row, int index) {
    Objects.checkIndex(row, rowCount);
    StoredCells cells = stored[Objects.checkIndex(index, selection.textCount)];
    return cells == null ? texts[row * selection.textCount + index] : cells.text(row);
  }

  /// A row's cells of all text fields, in a list that is the caller's to change.
  public List<@Nullable String> texts(int row) {
    List<@Nullable String> cells = new ArrayList<>();
    for (int index = 0; index < selection.textCount; index++) {
      cells.add(textOrNull(row, index));
    }
    return cells;
  }

  /// A text as the name of a class; empty for a marker of a missing value.
  public String className(int row, int index) {
    return selection.missing.asClass(text(row, index));
  }

  public long line(int row) {
    return lines[Objects.checkIndex(row, rowCount)];
  }

  public Optional<String> fault(int row) {
    return faults.isEmpty() ? Optional.empty() : Optional.ofNullable(faults.get(row));
  }

  /// Ends the read, unless bad rows are to be passed on.
  public void refuse(TableException fault) {
    if (!selection.isLive) {
      throw fault;
    }
    faults.put(rowCount, String.valueOf(fault.getMessage()));
  }

  public LabelCells labelCells(List<String> columnNames) {
    return new LabelCells(columnNames, selection.missing, findings);
  }

  public NumberCells numberCells(List<String> columnNames, NumberParser parser) {
    return new NumberCells(columnNames, parser, findings);
  }

  /// For formats that leave cells out.
  public void fill(double absent) {
    Arrays.fill(values, absent);
    Arrays.fill(texts, "");
  }

  public void setNumber(int row, int slot, double value) {
    values[placeOf(row, slot)] = value;
  }

  /// Lets the fields that have a format read their plain numbers, which may be in a finer unit.
  public void applyFormats(List<String> columnNames) {
    for (Selection.Target target : selection.formatted) {
      CellFormat format = Objects.requireNonNull(target.field().format());
      boolean hasNumbers = false;
      boolean isScaled = false;
      for (int row = 0; row < rowCount; row++) {
        int place = placeOf(row, target.slot());
        double value = format.ofNumber(values[place]);
        hasNumbers |= !Double.isNaN(value);
        isScaled |= Double.compare(value, values[place]) != 0;
        values[place] = value;
      }
      if (isScaled || (hasNumbers && format.isDate() && !findings.hasMet(format))) {
        findings.remark(
            "%s has plain numbers for dates, which were read as %s since 1970; if they mean anything else, write them as 2024-01-31"
                .formatted(
                    Words.column(columnNames, target.field().column()),
                    isScaled
                        ? "seconds or, if too large for that, as milliseconds or less"
                        : "seconds"));
      }
    }
  }

  private int placeOf(int row, int slot) {
    return isByColumn ? slot * lines.length + row : row * selection.numberCount + slot;
  }

  public void setText(int row, int slot, @Nullable String text) {
    texts[row * selection.textCount + slot] = text;
  }

  /// Gives a text field all its cells.
  public void setStored(int slot, StoredCells cells) {
    stored[slot] = cells;
  }

  public void endRow(long line) {
    lines[rowCount++] = line;
  }

  /// Ends rows that are on consecutive lines.
  public void endRows(long firstLine, int count) {
    for (int i = 0; i < count; i++) {
      lines[rowCount + i] = firstLine + i;
    }
    rowCount += count;
  }

  /// The other layout of [#values], which are `outer` runs of `inner` numbers.
  private double[] transposed(int outer, int inner) {
    double[] other = transposed;
    if (other == null) {
      other = new double[outer * inner];
      for (int run = 0; run < outer; run++) {
        for (int i = 0; i < inner; i++) {
          other[i * outer + run] = values[run * inner + i];
        }
      }
      transposed = other;
    }
    return other;
  }
}
