package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafReader;
import java.util.List;

/// Fills the cells that come from one column of a row group, into one batch after another. One
/// thread calls it at a time.
interface ColumnFeed {
  void fill(PendingBatch batch, DecodeBuffers scratch);

  List<LeafReader> readers();
}
