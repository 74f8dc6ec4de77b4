package dev.cordwood.table.write;

import dev.cordwood.table.TableWriter;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.StoredCells;
import org.jspecify.annotations.Nullable;

/// The text fields of a batch as a writer's first columns, to which they bring their types.
///
/// @param others gives the columns after them, counted from 0
public record KeptCells(CellBatch batch, TableWriter.Texts others) implements CellRows {
  @Override
  public @Nullable String at(int row, int column) {
    int kept = batch.textCount();
    return column < kept ? batch.textOrNull(row, column) : others.at(row, column - kept);
  }

  @Override
  public @Nullable StoredCells stored(int column) {
    return column < batch.textCount() ? batch.stored(column) : null;
  }
}
