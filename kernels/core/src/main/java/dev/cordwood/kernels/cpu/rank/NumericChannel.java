package dev.cordwood.kernels.cpu.rank;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;

/// Replaces a value by its rank among the thresholds that the forest uses for its feature.
///
/// A column holds a window of 254 cuts: ranks outside the window saturate, which keeps their side
/// of every cut inside it. The lowest byte is kept for missing values.
public final class NumericChannel {
  static final int WINDOW = 254;

  final int inputColumn;
  final boolean zeroIsMissing;

  /// Whether a float64 value can lie on the other side of a cut than its float32 does. It cannot
  /// where the source library rounds first, as CatBoost does.
  final boolean tellsDoublesApart;

  final BinarySearch scalarSearch;
  public final int firstColumn;
  public final int columnCount;

  private final Arithmetic arithmetic;
  private final double[] cuts;
  private final RankSearch fastestSearch;

  NumericChannel(
      int inputColumn,
      boolean zeroIsMissing,
      Arithmetic arithmetic,
      double[] cuts,
      int firstColumn) {
    this.inputColumn = inputColumn;
    this.zeroIsMissing = zeroIsMissing;
    this.arithmetic = arithmetic;
    this.cuts = cuts;
    this.firstColumn = firstColumn;
    this.columnCount = Math.ceilDiv(cuts.length, WINDOW);
    this.tellsDoublesApart =
        arithmetic.inputs() == Precision.FLOAT64
            && Arrays.stream(cuts).anyMatch(cut -> cut != PackedNode.widen(PackedNode.narrow(cut)));
    float[] floatCuts = floatCuts();
    this.scalarSearch = new BinarySearch(floatCuts);
    this.fastestSearch = VectorSupport.ENABLED ? StagedSearch.of(floatCuts) : scalarSearch;
  }

  int cutCount() {
    return cuts.length;
  }

  /// The cuts as a float32 value meets them.
  float[] floatCuts() {
    float[] narrowed = new float[cuts.length];
    for (int i = 0; i < cuts.length; i++) {
      narrowed[i] = PackedNode.narrow(cuts[i]);
    }
    return narrowed;
  }

  /// How many bytes a window's column can hold: one for missing, and one more than it has cuts.
  public int distinctBytes(int window) {
    return 2 + Math.min(WINDOW, cuts.length - window * WINDOW);
  }

  /// A rank's byte in the column whose window starts at `firstRank`.
  static byte byteOf(int rank, int firstRank) {
    int saturated = Math.min(Math.max(rank - firstRank, 0), WINDOW);
    return (byte) (saturated + (rank >> 31) + (Byte.MIN_VALUE + 1));
  }

  /// The test of a split at one of the cuts.
  int test(double cut, boolean missingGoesLeft) {
    int rank = Arrays.binarySearch(cuts, cut);
    return ByteSplit.of(firstColumn + rank / WINDOW, byteOf(rank % WINDOW, 0), !missingGoesLeft);
  }

  /// `values` are the block's values of this channel, rounded to float32.
  void fillBlock(
      Rows rows,
      int firstRow,
      int count,
      float[] values,
      BlockRanker.Buffers block,
      boolean vectors) {
    int[] ranks = block.ranks;
    (vectors ? fastestSearch : scalarSearch).rank(values, count, ranks);
    if (zeroIsMissing || (tellsDoublesApart && rows.holdsDoubles())) {
      for (int row = 0; row < count; row++) {
        ranks[row] = exactRank(rows.value(firstRow + row, inputColumn), ranks[row]);
      }
    }
    for (int window = 0; window < columnCount; window++) {
      int start = (firstColumn + window) * BLOCK_ROWS;
      if (vectors) {
        VectorColumns.writeWindow(ranks, count, window * WINDOW, block.columns, start);
      } else {
        for (int row = 0; row < count; row++) {
          block.columns[start + row] = byteOf(ranks[row], window * WINDOW);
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
