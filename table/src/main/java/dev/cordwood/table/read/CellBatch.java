package dev.cordwood.table.read;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.NumberParser;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The cells of some rows, as a source fills them in. Users see them through a `RowBatch`.
public final class CellBatch {
  public final Selection selection;
  private final double[] values;
  private final @Nullable String[] texts;
  public final Findings findings = new Findings();

  /// The file that holds the rows, if the table has several.
  public @Nullable String part;

  private final long[] lines;
  private final Map<Integer, String> faults = new HashMap<>();
  private int rowCount;

  public CellBatch(Selection selection, int capacity) {
    this.selection = selection;
    this.lines = new long[capacity];
    this.values = new double[Math.multiplyExact(capacity, selection.numberCount)];
    this.texts = new String[Math.multiplyExact(capacity, selection.textCount)];
  }

  public int rowCount() {
    return rowCount;
  }

  public double[] values() {
    return values;
  }

  public String text(int row, int index) {
    return Objects.requireNonNullElse(textOrNull(row, index), "");
  }

  public @Nullable String textOrNull(int row, int index) {
    return texts[
        Objects.checkIndex(row, rowCount) * selection.textCount
            + Objects.checkIndex(index, selection.textCount)];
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
    values[row * selection.numberCount + slot] = value;
  }

  public void setText(int row, int slot, @Nullable String text) {
    texts[row * selection.textCount + slot] = text;
  }

  public void endRow(long line) {
    lines[rowCount++] = line;
  }
}
