package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.parquet.pages.Scratch;
import java.util.List;

/// Fills the cells that come from one column of a row group, into one batch after another. One
/// thread calls it at a time.
interface ColumnFeed {
  void fill(PendingBatch batch, Scratch scratch);

  List<LeafReader> readers();
}
