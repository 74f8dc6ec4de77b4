package dev.cordwood.table.sort;

import dev.cordwood.table.RowBatch;
import dev.cordwood.table.SortKey;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.NumberParser;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A batch of text cells, turned into rows with their sort keys.
public final class KeyedBatch {
  public final List<SortRow> rows = new ArrayList<>();

  /// One for each key.
  public final List<KeyCensus> censuses;

  /// What is wrong with the row after the last of [#rows]. It is held back, since a batch does not
  /// know its place in the table.
  public @Nullable BadCell fault;

  public int faultColumn;

  private final NumberParser numbers;
  private final KeyBytes bytes = new KeyBytes();

  public KeyedBatch(RowBatch batch, int columnCount, List<KeyRule> keys, NumberParser numbers) {
    this.numbers = numbers;
    this.censuses = Stream.generate(KeyCensus::new).limit(keys.size()).toList();
    for (int row = 0; row < batch.rowCount(); row++) {
      bytes.clear();
      for (int i = 0; i < keys.size(); i++) {
        KeyRule key = keys.get(i);
        try {
          write(Cells.trim(batch.text(row, key.column())), key, censuses.get(i));
        } catch (BadCell bad) {
          fault = bad;
          faultColumn = key.column();
          return;
        }
      }
      rows.add(SortRow.of(bytes, batch, row, columnCount));
    }
  }

  private void write(String cell, KeyRule key, KeyCensus census) {
    if (key.type() == SortKey.Type.TEXT ? cell.isEmpty() : NumberParser.isMissing(cell)) {
      bytes.add(key.missingFirst() ? 0 : 0xFF);
      return;
    }
    int start = bytes.length();
    CellKind kind = writeValue(cell, key.type());
    if (key.type() != SortKey.Type.TEXT) {
      census.count(kind, cell);
    }
    if (key.descending()) {
      bytes.invertFrom(start);
    }
  }

  private CellKind writeValue(String cell, SortKey.Type type) {
    boolean any = type == SortKey.Type.AUTO;
    CellKind time = any || type == SortKey.Type.TIME ? TimeKeys.write(cell, bytes) : null;
    if (time != null) {
      return time;
    }
    if ((any || type == SortKey.Type.NUMBER) && NumberKeys.write(cell, numbers, bytes)) {
      return CellKind.NUMBER;
    }
    if (!any && type != SortKey.Type.TEXT) {
      throw new BadCell(
          cell, type == SortKey.Type.TIME ? "is not an ISO 8601 date or time" : "is not a number");
    }
    bytes.add(KeyBytes.Rank.TEXT);
    bytes.addText(Normalizer.normalize(cell, Normalizer.Form.NFC));
    return CellKind.TEXT;
  }
}
