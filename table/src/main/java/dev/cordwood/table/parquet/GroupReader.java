package dev.cordwood.table.parquet;

import static java.util.Objects.requireNonNull;

import dev.cordwood.table.TableException;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ReadBudget;
import dev.cordwood.table.read.Source;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Cuts one row group into batches, which any threads decode.
///
/// pandas puts a million rows in a group, so a group to a thread would leave most threads idle. A
/// column's pages can only be decoded in order, but columns are independent. So each has a lock,
/// and a thread takes its batch through one column after another, with the next thread a column or
/// more behind. A thread that is ahead of an earlier batch fills that batch's column too. None ever
/// waits for another's turn to come, so batches may be decoded in any order, or never.
final class GroupReader {
  private static final long MAX_BATCH_BYTES = Math.min(ReadBudget.BYTES_IN_FLIGHT / 4, 32 << 20);

  /// One feed, and how far it has come.
  private final class Lane {
    private final int column;
    private @Nullable ColumnFeed feed;
    private PendingBatch filled = last;
    private @Nullable RuntimeException failure;

    Lane(ColumnFeed feed, int column) {
      this.feed = feed;
      this.column = column;
    }

    synchronized void fillUpTo(PendingBatch batch, DecodeBuffers scratch) {
      while (endOf(filled) < endOf(batch)) {
        filled = requireNonNull(filled.next);
        if (failure == null) {
          fill(scratch);
        }
        if (failure != null) {
          filled.fail(failure);
        }
      }
      if (feed != null && endOf(filled) == end) {
        for (LeafReader reader : feed.readers()) {
          reader.retire(scratch);
        }
        feed = null;
      }
    }

    private void fill(DecodeBuffers scratch) {
      try {
        requireNonNull(feed).fill(filled, scratch);
      } catch (ParquetFault fault) {
        failure = fault.in(context.place(column) + ",");
      } catch (RuntimeException unexpected) {
        // It may be the caller's own label rule that threw, and for another thread's batch.
        failure = unexpected;
      } catch (Error fatal) {
        // The feed is left halfway, so no batch may have its cells.
        failure = new TableException(context.place(column) + " could not be read: " + fatal, fatal);
        filled.fail(failure);
        throw fatal;
      }
    }
  }

  private final PendingBatch.Context context;
  private final ReadResources resources;
  private final long end;
  private final long bytesPerRow;
  private final List<Lane> lanes = new ArrayList<>();
  private final @Nullable SpillFile spill;
  private PendingBatch last;

  /// The group's rows come after `rowsBefore` others.
  GroupReader(GroupFeeds feeds, long rowsBefore, int maxRows, ReadResources resources) {
    this.context = feeds.context;
    this.resources = resources;
    this.end = rowsBefore + feeds.group.rowCount();
    this.bytesPerRow = feeds.bytesPerRow();
    this.last = new PendingBatch(context, rowsBefore, 0);
    // A group that is one batch needs the pages of only one column at a time.
    this.spill = feeds.group.rowCount() > batchRows(maxRows) ? feeds.spillWhatDoesNotFit() : null;
    if (spill != null) {
      resources.opened(spill);
    }
    for (int i = 0; i < feeds.feeds.size(); i++) {
      lanes.add(new Lane(feeds.feeds.get(i), feeds.owners.get(i)));
    }
  }

  /// The rows of the file that have been cut so far.
  long rowsCut() {
    return endOf(last);
  }

  boolean hasNext() {
    return rowsCut() < end;
  }

  Source.Chunk next(int maxRows) {
    int rowCount = (int) Math.min(batchRows(maxRows), end - rowsCut());
    PendingBatch batch = new PendingBatch(context, rowsCut(), rowCount);
    last.next = batch;
    last = batch;
    return new Source.Chunk() {
      @Override
      public CellBatch decode() {
        return GroupReader.this.decode(batch);
      }

      @Override
      public long bytes() {
        return rowCount * bytesPerRow + DecodeBuffers.USUAL_BYTES;
      }
    };
  }

  private int batchRows(int maxRows) {
    return Math.clamp(MAX_BATCH_BYTES / Math.max(bytesPerRow, 1), 1, maxRows);
  }

  private CellBatch decode(PendingBatch batch) {
    DecodeBuffers scratch = resources.borrowScratch();
    for (Lane lane : lanes) {
      lane.fillUpTo(batch, scratch);
    }
    resources.giveBack(scratch);
    if (spill != null && endOf(batch) == end) {
      resources.close(spill);
    }
    return batch.finish();
  }

  private static long endOf(PendingBatch batch) {
    return batch.rowsBefore + batch.rowCount;
  }
}
