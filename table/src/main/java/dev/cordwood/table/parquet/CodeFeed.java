package dev.cordwood.table.parquet;

import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.parquet.pages.LeafValues;
import dev.cordwood.table.read.ReadWarnings;
import dev.cordwood.table.read.Selection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A flat column whose cells become numbers by way of their text: labels, or numbers in strings. An
/// entry of a dictionary is converted once, when a row first uses it. One that no row uses, as
/// pandas keeps for a category, is never seen.
final class CodeFeed implements ColumnFeed {
  private static final byte KNOWN = 1;

  /// A label that the model lacks, each use of which is counted for the warning.
  private static final byte UNSEEN = 2;

  private final SchemaNode leaf;
  private final Selection.Target target;
  private final LeafReader reader;
  private double[] codes = {};

  /// For each entry of the dictionary; 0 until it has been converted.
  private byte[] states = {};

  CodeFeed(RowGroup group, SchemaNode leaf, Selection.Target target) {
    this.leaf = leaf;
    this.target = target;
    this.reader = new LeafReader(group, leaf);
  }

  @Override
  public void fill(PendingBatch batch, DecodeBuffers scratch) {
    for (int done = 0; done < batch.rowCount; done += scratch.nulls.rowCount()) {
      LeafValues dictionary = reader.readIds(batch.rowCount - done, scratch);
      // A live read's labels may be learned between batches, so nothing is remembered for it.
      if (dictionary != null && states.length == 0 && !batch.cells().selection.isLive) {
        codes = new double[dictionary.count()];
        states = new byte[dictionary.count()];
      }
      convertAll(dictionary, batch, done, scratch);
      scratch.nulls.spread(batch.numbers(), batch.startOf(target) + done);
    }
  }

  @Override
  public List<LeafReader> readers() {
    return List.of(reader);
  }

  private void convertAll(
      @Nullable LeafValues dictionary, PendingBatch batch, int firstRow, DecodeBuffers scratch) {
    double[] numbers = batch.numbers();
    int at = batch.startOf(target) + firstRow;
    int count = scratch.nulls.presentCount();
    for (int i = 0; i < count; i++) {
      if (dictionary != null && states.length > 0) {
        i = copyKnown(scratch.ids(), i, count, numbers, at);
      }
      try {
        if (i < count) {
          numbers[at + i] =
              dictionary == null
                  ? batch.convert(target.field(), leaf.type(), scratch.values, i)
                  : lookUp(dictionary, scratch.ids()[i], batch);
        }
      } catch (BadCell bad) {
        int row = firstRow + scratch.nulls.rowOfValue(i);
        batch.refuse(row, target.field().column(), String.valueOf(bad.getMessage()));
      }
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

  private double lookUp(LeafValues dictionary, int id, PendingBatch batch) {
    ReadWarnings findings = batch.cells().findings;
    if (states.length > 0 && states[id] == UNSEEN) {
      findings.unseenAgain();
      return codes[id];
    }
    long unseenBefore = findings.unseenCount();
    double code = batch.convert(target.field(), leaf.type(), dictionary, id);
    if (states.length > 0) {
      codes[id] = code;
      states[id] = findings.unseenCount() == unseenBefore ? KNOWN : UNSEEN;
    }
    return code;
  }
}
