package dev.cordwood.table.parts;

import static dev.cordwood.table.read.ReadFailures.unreadable;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.LabelCells;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Reads one part as rows of its table. The part's source fills the cells that its file holds, and
/// this adds those that are the same in all of its rows.
final class PartReader {
  private record Constant(Selection.Target target, @Nullable String cell) {}

  /// An open part's buffers and sample. Counting them bounds the parts that are open at once.
  private static final int OPEN_PART_BYTES = 4 << 20;

  final OpenPart open;

  private final PartColumns columns;
  private final TableLayout layout;
  private final Selection own;
  private final List<Constant> constants = new ArrayList<>();
  private boolean hasStarted;

  PartReader(OpenPart open, PartColumns columns, TableLayout layout, Selection selection) {
    this.open = open;
    this.columns = columns;
    this.layout = layout;
    int[] partColumns = new int[layout.columnCount()];
    for (int column = 0; column < partColumns.length; column++) {
      String partition = layout.partitionOf(column);
      partColumns[column] = partition == null ? columns.partColumn(column) : PartColumns.ABSENT;
      for (Selection.Target target : selection.targets(column)) {
        if (partition == null) {
          columns.require(column, target.field().kind() == ColumnRead.Kind.TEXT);
        }
        if (partColumns[column] == PartColumns.ABSENT) {
          constants.add(
              new Constant(
                  target,
                  partition == null ? null : layout.partitions().value(open.part, partition)));
        }
      }
    }
    this.own =
        open.source.isSparse()
            ? selection
            : selection.moved(partColumns, open.source.columnCount());
  }

  Source.@Nullable Chunk next(int maxRows) {
    try {
      Source.Chunk chunk = open.source.next(own, maxRows);
      if (chunk == null) {
        return null;
      }
      open.hold();
      long bytes = chunk.bytes() + (hasStarted ? 0 : OPEN_PART_BYTES);
      hasStarted = true;
      return Source.Chunk.of(bytes, () -> decode(chunk));
    } catch (IOException failure) {
      throw unreadable(open.name(), failure);
    }
  }

  private CellBatch decode(Source.Chunk chunk) {
    CellBatch batch;
    try {
      batch = chunk.decode();
    } finally {
      open.release();
    }
    batch.part = open.name();
    batch.findings.placeIn(open.part.name());
    batch.findings.formatted.renumber(columns::tableColumn, layout.names());
    for (Constant constant : batch.rowCount() == 0 ? List.<Constant>of() : constants) {
      try {
        fill(batch, constant.target(), constant.cell());
      } catch (BadCell bad) {
        String column = Words.column(layout.names(), constant.target().field().column());
        throw new TableException(
            open.name() + ", " + column + " from its folder: " + bad.getMessage(), bad);
      }
    }
    return batch;
  }

  private void fill(CellBatch batch, Selection.Target target, @Nullable String cell) {
    ColumnRead field = target.field();
    double number =
        cell == null || field.kind() != ColumnRead.Kind.NUMBER
            ? Double.NaN
            : batch.numberCells(layout.names(), layout.numbers()).parse(cell, field);
    LabelCells labels = batch.labelCells(layout.names());
    for (int row = 0; row < batch.rowCount(); row++) {
      switch (field.kind()) {
        case NUMBER -> batch.setNumber(row, target.slot(), number);
        case LABEL ->
            batch.setNumber(
                row,
                target.slot(),
                cell == null ? Double.NaN : labels.code(cell, field, CellLayout.NONE));
        case TEXT -> batch.setText(row, target.slot(), cell);
      }
    }
  }
}
