package dev.cordwood.table.parquet;

import dev.cordwood.table.TableException;
import dev.cordwood.table.parquet.ParquetColumns.Column;
import dev.cordwood.table.parquet.format.ColumnChunk;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.ValueType;
import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.Selection;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The feeds that one read needs from one row group, and the memory that they take.
final class GroupFeeds {
  /// The most that pages and dictionaries may hold together.
  private static final long PAGE_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 4, 1L << 30);

  /// The levels of a decoded entry, and a number.
  private static final int ENTRY_BYTES = 24;

  final RowGroup group;
  private final ParquetColumns columns;
  final PendingBatch.Context context;

  final List<ColumnFeed> feeds = new ArrayList<>();

  /// The column of each feed.
  final List<Integer> owners = new ArrayList<>();

  GroupFeeds(RowGroup group, ParquetColumns columns, PendingBatch.Context context) {
    this.group = group;
    this.columns = columns;
    this.context = context;
    for (int column = 0; column < columns.names().size(); column++) {
      try {
        addFeeds(column);
      } catch (ParquetFault fault) {
        throw fault.in(context.place(column) + ",");
      }
    }
  }

  /// What a row takes beyond its cells in the batch, on average: that of lists and of stored cells.
  long bytesPerRow() {
    double bytes = 0;
    for (ColumnFeed feed : feeds) {
      if (feed instanceof StoredFeed || feed instanceof ElementFeed) {
        for (LeafReader reader : feed.readers()) {
          ColumnChunk chunk = reader.chunk();
          bytes += (double) chunk.uncompressedBytes() + (double) chunk.entries() * ENTRY_BYTES;
        }
      }
    }
    return (long) Math.min(bytes / (double) group.rowCount(), Integer.MAX_VALUE);
  }

  /// Moves the columns of numbers whose pages do not fit the heap to a file, if there are any.
  @Nullable SpillFile spillWhatDoesNotFit() {
    double whole = 0;
    for (ColumnFeed feed : feeds) {
      for (LeafReader reader : feed.readers()) {
        whole += (double) reader.chunk().uncompressedBytes();
      }
    }
    if (whole <= (double) PAGE_BYTES) {
      return null;
    }
    long held = 0;
    List<Integer> spilled = new ArrayList<>();
    for (int i = 0; i < feeds.size(); i++) {
      long footprint = footprintOf(i);
      if (held + footprint > PAGE_BYTES
          && feeds.get(i) instanceof NumberFeed numbers
          && numbers.leaf.type().isNumeric()) {
        spilled.add(i);
      } else {
        held += footprint;
      }
    }
    if (spilled.isEmpty()) {
      return null;
    }
    SpillFile file = new SpillFile(group.rowCount());
    for (int i : spilled) {
      feeds.set(i, file.around((NumberFeed) feeds.get(i)));
    }
    return file;
  }

  private long footprintOf(int feed) {
    try {
      long bytes = 0;
      for (LeafReader reader : feeds.get(feed).readers()) {
        bytes += reader.footprint();
      }
      return bytes;
    } catch (ParquetFault fault) {
      throw fault.in(context.place(owners.get(feed)) + ",");
    }
  }

  private void addFeeds(int index) {
    Column column = columns.get(index);
    if (column.isElement) {
      return;
    }
    for (Selection.Target target : context.selection().targets(index)) {
      feeds.add(feedOf(index, target));
      owners.add(index);
    }
    if ((column.nesting == Nesting.LIST || column.nesting == Nesting.VECTOR) && usesAny(column)) {
      feeds.add(new ElementFeed(group, columns, index, context));
      owners.add(index);
    }
  }

  private ColumnFeed feedOf(int index, Selection.Target target) {
    Column column = columns.get(index);
    ColumnRead.Kind kind = target.field().kind();
    if (kind == ColumnRead.Kind.TEXT) {
      return new StoredFeed(group, column.field, target.slot(), context.place(index));
    }
    if (column.nesting != Nesting.FLAT) {
      throw new TableException(context.place(index) + " " + columns.whyNested(index));
    }
    ValueType type = column.field.type();
    return kind == ColumnRead.Kind.NUMBER && (type.isNumeric() || type.isInstant())
        ? new NumberFeed(group, column.field, target)
        : new CodeFeed(group, column.field, target);
  }

  private boolean usesAny(Column outer) {
    for (int member : outer.members) {
      if (context.selection().targets(member).length > 0) {
        return true;
      }
    }
    return false;
  }
}
