package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.List;

/// Replaces a value by its rank among the thresholds that the forest uses for its feature.
///
/// A column holds a window of 255 cuts: ranks outside the window saturate, which keeps their side
/// of every cut inside it. Missing values are written as the lowest byte in one column and as the
/// highest in another, so kernels need no test for them. Only columns that a split uses exist.
final class NumericChannel {
  static final int WINDOW = 255;

  /// A column's lowest rank, and the rank within it of a missing value: 0 or [#WINDOW].
  record Window(int firstRank, int missing) {}

  final int inputColumn;
  final boolean zeroIsMissing;
  final SearchTree tree;
  final int firstColumn;
  final List<Window> windows;

  private final Arithmetic arithmetic;
  private final double[] cuts;
  private final RankSearch search;

  NumericChannel(
      int inputColumn,
      boolean zeroIsMissing,
      Arithmetic arithmetic,
      double[] cuts,
      int firstColumn,
      List<Window> windows) {
    this.inputColumn = inputColumn;
    this.zeroIsMissing = zeroIsMissing;
    this.arithmetic = arithmetic;
    this.cuts = cuts;
    this.firstColumn = firstColumn;
    this.windows = windows;
    float[] narrowed = new float[cuts.length];
    for (int i = 0; i < cuts.length; i++) {
      narrowed[i] = PackedNode.narrow(cuts[i]);
    }
    this.tree = new SearchTree(narrowed);
    this.search =
        VectorSupport.ENABLED && cuts.length <= PermuteSearch.MAX_CUTS
            ? new PermuteSearch(narrowed)
            : tree;
  }

  /// A rank's byte in the column of a [Window]. Cut number `i` has the byte of rank `i`.
  static byte byteOf(int rank, int firstRank, int missing) {
    int saturated = Math.min(Math.max(rank - firstRank, 0), WINDOW);
    return (byte) ((saturated | ((rank >> 31) & missing)) + Byte.MIN_VALUE);
  }

  void fillBlock(Rows rows, int firstRow, int count, BlockColumns block) {
    int[] ranks = block.ranks;
    rows.readColumn(inputColumn, firstRow, count, block.values);
    search.rank(block.values, count, ranks);
    if (zeroIsMissing || (rows.holdsDoubles() && arithmetic.inputs() == Precision.FLOAT64)) {
      for (int row = 0; row < count; row++) {
        ranks[row] = exactRank(rows.value(firstRow + row, inputColumn), ranks[row]);
      }
    }
    for (int i = 0; i < windows.size(); i++) {
      int start = (firstColumn + i) * BLOCK_ROWS;
      int firstRank = windows.get(i).firstRank();
      int missing = windows.get(i).missing();
      if (VectorSupport.ENABLED) {
        VectorColumns.writeWindow(ranks, count, firstRank, missing, block.bytes, start);
      } else {
        for (int row = 0; row < count; row++) {
          block.bytes[start + row] = byteOf(ranks[row], firstRank, missing);
        }
      }
    }
  }

  /// Checks the rank that a value got as a float32 against the exact cuts. It is wrong only when a
  /// cut lies between the value and its rounding, or when the value is a zero that counts as
  /// missing.
  int exactRank(double given, int rank) {
    double value = arithmetic.input(given);
    if (rank == RankSearch.MISSING || (zeroIsMissing && Math.abs(value) <= PackedNode.ZERO_BAND)) {
      return RankSearch.MISSING;
    }
    if ((rank == 0 || cuts[rank - 1] < value) && (rank == cuts.length || value <= cuts[rank])) {
      return rank;
    }
    int found = Arrays.binarySearch(cuts, value + 0.0);
    return found >= 0 ? found : ~found;
  }
}
