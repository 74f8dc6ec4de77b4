package dev.cordwood.table;

import dev.cordwood.table.cells.CellFormat;
import dev.cordwood.table.cells.DateOrder;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.TableAccess;
import java.util.List;
import java.util.Set;

/// The [TableAccess] of this package's private parts.
final class TableInternals extends TableAccess {
  @Override
  public TableOptions withFormat(TableOptions options, CellFormat format) {
    return options.settings.format.equals(format)
        ? options
        : options.with(copy -> copy.format = format);
  }

  @Override
  public Field formatted(int column, CellFormat format) {
    return new Field(ColumnRead.formatted(column, format));
  }

  @Override
  public Field plainNumber(int column) {
    return Field.plainNumber(column);
  }

  @Override
  public NumberParser parserOf(Table table, List<Field> numbers) {
    return table.settings.numberParser(table.dialect(numbers).numbers().mark(), DateOrder.UNKNOWN);
  }

  @Override
  public Set<Integer> numericColumns(Table table) {
    return table.numericColumns();
  }
}
