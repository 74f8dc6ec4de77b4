package dev.cordwood.table.parquet;

import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.pages.LeafCells;
import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.parquet.pages.Scratch;
import dev.cordwood.table.parquet.pages.Values;
import dev.cordwood.table.read.Findings;
import dev.cordwood.table.read.Selection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A flat column whose cells become numbers by way of their text: labels, or numbers in strings. An
/// entry of a dictionary is converted once, when a row first uses it. One that no row uses, as
/// pandas keeps for a category, is never seen.
final class CodeFeed implements ColumnFeed {
  private static final byte NOT_CONVERTED = 0;
  private static final byte KNOWN = 1;

  /// A label that the model lacks, each use of which is counted for the warning.
  private static final byte UNSEEN = 2;

  private final SchemaNode leaf;
  private final Selection.Target target;
  private final LeafReader reader;
  private @Nullable Values dictionary;
  private double[] codes = {};
  private byte[] states = {};

  CodeFeed(RowGroup group, SchemaNode leaf, Selection.Target target) {
    this.leaf = leaf;
    this.target = target;
    this.reader = new LeafReader(group, leaf);
  }

  @Override
  public void fill(PendingBatch batch, Scratch scratch) {
    for (int done = 0; done < batch.rowCount; done += scratch.cells.entryCount()) {
      Values used = reader.readIds(batch.rowCount - done, scratch);
      int at = batch.startOf(target) + done;
      // A live read's labels may be learned between batches, so nothing is remembered for it.
      if (used != null && !batch.cells().selection.isLive && lookUp(used, batch, at, scratch)) {
        scratch.cells.spread(leaf.definitionLevel(), reader.presentCount(), batch.numbers(), at);
      } else {
        convertEach(used, batch, done, scratch);
      }
    }
  }

  @Override
  public List<LeafReader> readers() {
    return List.of(reader);
  }

  /// Returns false at a bad cell, whose row is for [#convertEach] to find.
  @SuppressWarnings("ReferenceEquality") // A new dictionary is a new object.
  private boolean lookUp(Values used, PendingBatch batch, int at, Scratch scratch) {
    if (used != dictionary) {
      dictionary = used;
      codes = new double[used.count()];
      states = new byte[used.count()];
    }
    int[] ids = scratch.ids();
    int count = reader.presentCount();
    double[] numbers = batch.numbers();
    try {
      for (int i = copyKnown(ids, 0, count, numbers, at);
          i < count;
          i = copyKnown(ids, i + 1, count, numbers, at)) {
        numbers[at + i] = codeOf(used, ids[i], batch);
      }
      return true;
    } catch (BadCell bad) {
      return false;
    }
  }

  /// Returns the place of the first id that needs more than a look-up.
  private int copyKnown(int[] ids, int first, int count, double[] into, int at) {
    int i = first;
    for (; i < count && states[ids[i]] == KNOWN; i++) {
      into[at + i] = codes[ids[i]];
    }
    return i;
  }

  private double codeOf(Values used, int id, PendingBatch batch) {
    Findings findings = batch.cells().findings;
    if (states[id] == NOT_CONVERTED) {
      long unseenBefore = findings.unseenCount();
      codes[id] = batch.convert(target.field(), leaf.type(), used, id);
      states[id] = findings.unseenCount() == unseenBefore ? KNOWN : UNSEEN;
    } else {
      findings.unseenAgain();
    }
    return codes[id];
  }

  private void convertEach(
      @Nullable Values used, PendingBatch batch, int firstRow, Scratch scratch) {
    LeafCells cells = scratch.cells;
    double[] numbers = batch.numbers();
    int at = batch.startOf(target) + firstRow;
    int next = 0;
    for (int entry = 0; entry < cells.entryCount(); entry++) {
      numbers[at + entry] = Double.NaN;
      if (cells.definition(entry) == leaf.definitionLevel()) {
        int index = used == null ? next++ : scratch.ids()[next++];
        try {
          numbers[at + entry] =
              batch.convert(target.field(), leaf.type(), used == null ? cells.values : used, index);
        } catch (BadCell bad) {
          batch.refuse(firstRow + entry, target.field().column(), String.valueOf(bad.getMessage()));
        }
      }
    }
  }
}
