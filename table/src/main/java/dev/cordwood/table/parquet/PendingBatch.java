package dev.cordwood.table.parquet;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.NumberForm;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.parquet.format.ValueType;
import dev.cordwood.table.parquet.pages.LeafValues;
import dev.cordwood.table.parquet.pages.ValueNumbers;
import dev.cordwood.table.parquet.pages.ValueText;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.LabelCells;
import dev.cordwood.table.read.NumberCells;
import dev.cordwood.table.read.Selection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Some rows whose columns are being filled, one after another. Faults wait until all are, so that
/// the one that is reported is in the first bad row.
final class PendingBatch {
  /// What all batches of a read share.
  record Context(String table, List<String> names, Selection selection, NumberParser parser) {
    String place(int column) {
      return table + ", " + Words.column(names, column);
    }
  }

  private record Filling(CellBatch cells, LabelCells labels, NumberCells numbers) {}

  final int rowCount;

  /// The rows of the file before these.
  final long rowsBefore;

  private final Context context;
  private final Map<Integer, String> faults = new HashMap<>();
  private @Nullable Filling filling;
  private @Nullable RuntimeException failure;

  /// The next batch of the row group, once it has been cut.
  @Nullable PendingBatch next;

  PendingBatch(Context context, long rowsBefore, int rowCount) {
    this.context = context;
    this.rowsBefore = rowsBefore;
    this.rowCount = rowCount;
  }

  CellBatch cells() {
    return filling().cells;
  }

  /// The numbers of all fields, of which a slot's start at [#startOf].
  double[] numbers() {
    return cells().valuesByColumn();
  }

  int startOf(Selection.Target target) {
    return target.slot() * rowCount;
  }

  /// A value as a field reads it, by way of its text unless it is a number already.
  ///
  /// @throws BadCell if it does not suit the field
  double convert(ColumnRead field, ValueType type, LeafValues values, int index) {
    if (field.kind() == ColumnRead.Kind.LABEL) {
      return type.isFloating() && Double.isNaN(ValueNumbers.at(type, values, index))
          ? Double.NaN
          : filling().labels.code(ValueText.at(type, values, index), field, CellLayout.NONE);
    }
    if (type.isNumeric()) {
      return ValueNumbers.at(type, values, index);
    }
    return filling().numbers.parse(ValueText.at(type, values, index), field);
  }

  /// Notes for the user that a column's dates have become numbers.
  void noteInstants(ColumnRead field, ValueType type, LeafValues values) {
    if (type.isInstant() && values.count() > 0) {
      cells().findings.readAs(field, context.names, NumberForm.TIME, ValueText.at(type, values, 0));
    }
  }

  void refuse(int row, int column, String problem) {
    faults.putIfAbsent(
        row,
        "%s, row %d, %s: %s"
            .formatted(
                context.table, rowsBefore + row + 1, Words.column(context.names, column), problem));
  }

  /// A column could not be decoded at all.
  void fail(RuntimeException cause) {
    failure = failure == null ? cause : failure;
  }

  /// Hands over the cells, once all columns are filled.
  CellBatch finish() {
    if (failure != null) {
      throw failure;
    }
    CellBatch cells = cells();
    filling = null;
    if (faults.isEmpty()) {
      cells.endRows(rowsBefore + 1, rowCount);
      return cells;
    }
    for (int row = 0; row < rowCount; row++) {
      String fault = faults.get(row);
      if (fault != null) {
        cells.refuse(new TableException(fault));
      }
      cells.endRow(rowsBefore + row + 1);
    }
    return cells;
  }

  /// The arrays are made by the thread that first fills them, and so are in its cache.
  private Filling filling() {
    if (filling == null) {
      CellBatch cells = CellBatch.byColumn(context.selection, rowCount);
      filling =
          new Filling(
              cells,
              cells.labelCells(context.names),
              cells.numberCells(context.names, context.parser));
    }
    return filling;
  }
}
