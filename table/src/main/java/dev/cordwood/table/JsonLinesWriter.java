package dev.cordwood.table;

import dev.cordwood.table.cells.JsonLiterals;
import dev.cordwood.table.read.StoredCells;
import dev.cordwood.table.write.CellColumn;
import dev.cordwood.table.write.CellRows;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/// Writes JSON Lines: one object for each row, with a key for every column.
final class JsonLinesWriter extends LineWriter {
  private final List<CellColumn> columns;

  /// What precedes each value of a row.
  private final List<String> keys = new ArrayList<>();

  JsonLinesWriter(OutputStream out, List<CellColumn> columns, List<String> numberNames) {
    super(out);
    this.columns = columns;
    columns.forEach(column -> addKey(column.name()));
    numberNames.forEach(this::addKey);
  }

  @Override
  void appendRow(int row, CellRows cells, float[] numbers, StringBuilder json) {
    json.append('{');
    for (int column = 0; column < columns.size(); column++) {
      appendCell(row, column, cells, json.append(keys.get(column)));
    }
    int width = keys.size() - columns.size();
    for (int column = 0; column < width; column++) {
      float value = numbers[row * width + column];
      json.append(keys.get(columns.size() + column));
      if (Float.isFinite(value)) {
        appendNumber(value, json);
      } else {
        json.append(JsonLiterals.ofNonFinite(value));
      }
    }
    json.append('}');
  }

  private void appendCell(int row, int column, CellRows cells, StringBuilder json) {
    StoredCells stored = cells.stored(column);
    if (stored != null) {
      stored.appendJson(row, json);
      return;
    }
    String text = cells.at(row, column);
    boolean isInteger = columns.get(column).kind() == CellColumn.Kind.INTEGER;
    if (text == null || (isInteger && text.isEmpty())) {
      json.append("null");
    } else if (isInteger) {
      json.append(columns.get(column).integer(text));
    } else {
      JsonLiterals.appendString(text, json);
    }
  }

  private void addKey(String name) {
    StringBuilder key = new StringBuilder(keys.isEmpty() ? "" : ",");
    JsonLiterals.appendString(name, key);
    keys.add(key.append(':').toString());
  }
}
