package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafCells;
import dev.cordwood.table.parquet.pages.LeafReader;
import java.util.ArrayList;
import java.util.List;

/// A column, flat or nested, that is read as text. Its cells are passed on as they are stored.
final class StoredFeed implements ColumnFeed {
  private final String place;
  private final SchemaNode field;
  private final int slot;
  private final List<LeafReader> readers = new ArrayList<>();

  StoredFeed(RowGroup group, SchemaNode field, int slot, String place) {
    this.place = place;
    this.field = field;
    this.slot = slot;
    for (SchemaNode leaf : field.leaves()) {
      readers.add(new LeafReader(group, leaf));
    }
  }

  @Override
  public void fill(PendingBatch batch, DecodeBuffers scratch) {
    List<LeafCells> leaves = new ArrayList<>();
    for (LeafReader reader : readers) {
      LeafCells cells = new LeafCells();
      reader.read(batch.rowCount, cells, scratch);
      leaves.add(cells);
    }
    batch.cells().setStored(slot, new FieldCells(place, field, leaves, batch.rowCount));
  }

  @Override
  public List<LeafReader> readers() {
    return readers;
  }
}
