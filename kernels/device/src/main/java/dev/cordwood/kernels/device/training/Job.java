package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.DeviceSearch.Split;
import dev.cordwood.kernels.train.DeviceSearch.Sums;
import java.nio.ByteBuffer;
import java.util.BitSet;

/// The `Job` of `jobs.c`: a leaf, its split, and where its children's histograms go.
///
/// @param direction the monotone constraint on the split's feature
record Job(
    RowRange rows, Sums sums, double low, double high, Split split, int direction, Slots slots) {
  static final int NONE = -1;
  static final int BYTES =
      SplitRecords.BYTES + SplitRecords.SUMS_BYTES + 2 * Double.BYTES + 10 * Integer.BYTES;

  /// Places in the pool of histograms, or [#NONE].
  ///
  /// @param derived the side, 0 for the left, whose slot has the parent's histogram
  /// @param spare what an idle job may give its smaller child
  record Slots(int left, int right, int derived, int spare) {
    private static final Slots UNUSED = new Slots(NONE, NONE, NONE, NONE);
  }

  /// A job whose left child is a node that exists already, such as the root, in slot 0.
  static Job yielding(RowRange rows, Sums sums, double value, double bound) {
    RowRange above = new RowRange(rows.depth() - 1, rows.start(), rows.count());
    Split allLeft = new Split(new BinTest(NONE, new BitSet()), 0, 0, sums, value, 0);
    return new Job(above, sums, -bound, bound, allLeft, 0, new Slots(0, NONE, NONE, NONE));
  }

  /// The same, for a histogram alone.
  static Job summing(RowRange rows) {
    return yielding(rows, new Sums(0, 0, rows.count()), 0, 0);
  }

  /// For partitioning alone.
  static Job moving(RowRange rows, BinTest test) {
    Sums sums = new Sums(0, 0, rows.count());
    return new Job(rows, sums, 0, 0, new Split(test, 0, 0, sums, 0, 0), 0, Slots.UNUSED);
  }

  /// A job that the device may give work.
  static Job idle(int spareSlot) {
    Job empty = summing(new RowRange(1, 0, 0));
    return new Job(
        empty.rows, empty.sums, 0, 0, empty.split, 0, new Slots(NONE, NONE, NONE, spareSlot));
  }

  int partitionedTiles(int tileRows) {
    return Math.ceilDiv(rows.count(), tileRows);
  }

  int builtTiles(int tileRows) {
    int left = (int) split.left().count();
    return (slots.derived == 0 ? 0 : Math.ceilDiv(left, tileRows))
        + (slots.derived == 1 ? 0 : Math.ceilDiv(rows.count() - left, tileRows));
  }

  /// The tiles are those of the pass's earlier jobs.
  void put(ByteBuffer to, int partitionedTiles, int builtTiles) {
    SplitRecords.put(to, split, direction);
    SplitRecords.putSums(to, sums);
    to.putDouble(low).putDouble(high).putInt(rows.depth()).putInt(rows.start());
    to.putInt(slots.left).putInt(slots.right).putInt(slots.derived);
    to.putInt(partitionedTiles).putInt(builtTiles);
    // No row has been placed on either side.
    to.putInt(0).putInt(0).putInt(slots.spare);
  }
}
