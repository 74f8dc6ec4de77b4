package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.read.Selection;
import java.util.List;

/// A flat column of numbers or dates, read as numbers in bulk.
final class NumberFeed implements ColumnFeed {
  final SchemaNode leaf;
  final Selection.Target target;
  final LeafReader reader;

  NumberFeed(RowGroup group, SchemaNode leaf, Selection.Target target) {
    this.leaf = leaf;
    this.target = target;
    this.reader = new LeafReader(group, leaf);
  }

  @Override
  public void fill(PendingBatch batch, DecodeBuffers scratch) {
    reader.readNumbers(batch.rowCount, batch.numbers(), batch.startOf(target), scratch);
    batch.noteInstants(target.field(), leaf.type(), scratch.values);
  }

  @Override
  public List<LeafReader> readers() {
    return List.of(reader);
  }
}
