package dev.cordwood.kernels.cpu.rank;

import static dev.cordwood.kernels.cpu.Species.FLOATS;
import static dev.cordwood.kernels.cpu.Species.INTS;
import static dev.cordwood.kernels.cpu.VectorPlatform.INT_WRAP;
import static dev.cordwood.kernels.cpu.VectorPlatform.PAIRS;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.SUB;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/// A binary search with one value in each lane, whose pivots come from permuting registers.
///
/// The first levels fit two vectors and take one pass over the block. The next takes a pass, and
/// each later one a pass for every four vectors of pivots, so this suits features with up to some
/// hundred cuts.
final class PermuteSearch implements RankSearch {
  private static final int LANES = INTS.length();
  private static final int TOP_LEVELS = Integer.numberOfTrailingZeros(2 * LANES);
  private static final int PASS_PIVOTS = 4 * LANES;

  /// With more cuts than this, a [StagedSearch] is faster.
  static final int MAX_CUTS = PAIRS ? 10 * PASS_PIVOTS : 4 * PASS_PIVOTS - 1;

  /// Float bits in heap order: the root is at 1.
  private final int[] topPivots = new int[2 * LANES];

  /// Float bits: `lowerPivots[bit][rank >> (bit + 1)]` decides that bit of a rank.
  private final int[][] lowerPivots;

  /// `cuts` ascend and may repeat.
  PermuteSearch(float[] cuts) {
    int levels = Math.max(TOP_LEVELS, Integer.SIZE - Integer.numberOfLeadingZeros(cuts.length));
    for (int node = 1; node < topPivots.length; node++) {
      int firstOfLevel = Integer.highestOneBit(node);
      int bit = levels - 1 - Integer.numberOfTrailingZeros(firstOfLevel);
      topPivots[node] = pivot(cuts, bit, node - firstOfLevel);
    }
    lowerPivots = new int[levels - TOP_LEVELS][];
    for (int bit = 0; bit < lowerPivots.length; bit++) {
      // Past the last real pivot, the bit stays 0 and needs no pass.
      int realPivots = ((cuts.length >> bit) + 1) / 2;
      int passes = Math.ceilDiv(realPivots, PASS_PIVOTS);
      lowerPivots[bit] = new int[bit == lowerPivots.length - 1 ? 2 * LANES : passes * PASS_PIVOTS];
      for (int prefix = 0; prefix < lowerPivots[bit].length; prefix++) {
        lowerPivots[bit][prefix] = pivot(cuts, bit, prefix);
      }
    }
  }

  private static int pivot(float[] cuts, int bit, int prefix) {
    int cut = ((2 * prefix + 1) << bit) - 1;
    return Float.floatToRawIntBits(cut < cuts.length ? cuts[cut] : Float.POSITIVE_INFINITY);
  }

  @Override
  public void rank(float[] values, int count, int[] ranks) {
    searchTop(topPivots, lowerPivots.length, values, count, ranks);
    for (int bit = lowerPivots.length - 1; bit >= 0; bit--) {
      if (lowerPivots[bit].length == 2 * LANES) {
        decideByTwo(lowerPivots[bit], bit, values, count, ranks);
        continue;
      }
      for (int first = 0; first < lowerPivots[bit].length; first += PASS_PIVOTS) {
        decideByFour(lowerPivots[bit], first, bit, values, count, ranks);
      }
    }
  }

  /// The last of the top levels has the second vector of pivots to itself.
  private static void searchTop(
      int[] pivots, int lowerBits, float[] values, int count, int[] ranks) {
    FloatVector root = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(pivots[1]));
    IntVector low = IntVector.fromArray(INTS, pivots, 0);
    IntVector high = IntVector.fromArray(INTS, pivots, LANES);
    IntVector one = IntVector.broadcast(INTS, 1);
    IntVector two = IntVector.broadcast(INTS, 2);
    for (int i = 0; i < count; i += LANES) {
      FloatVector x = FloatVector.fromArray(FLOATS, values, i);
      IntVector node = two.add(one, root.compare(LT, x).cast(INTS));
      for (int level = 2; level < TOP_LEVELS; level++) {
        FloatVector pivot = node.selectFrom(low).reinterpretAsFloats();
        node = node.add(node).add(one, pivot.compare(LT, x).cast(INTS));
      }
      node = node.lanewise(SUB, LANES);
      FloatVector pivot = node.selectFrom(high).reinterpretAsFloats();
      node.add(node)
          .add(one, pivot.compare(LT, x).cast(INTS))
          .lanewise(LSHL, lowerBits)
          .blend(MISSING, x.compare(NE, x).cast(INTS))
          .intoArray(ranks, i);
    }
  }

  /// Decides a bit that has two vectors of pivots.
  private static void decideByTwo(int[] pivots, int bit, float[] values, int count, int[] ranks) {
    IntVector p0 = IntVector.fromArray(INTS, pivots, 0);
    IntVector p1 = IntVector.fromArray(INTS, pivots, LANES);
    IntVector step = IntVector.broadcast(INTS, 1 << bit);
    for (int i = 0; i < count; i += LANES) {
      IntVector rank = IntVector.fromArray(INTS, ranks, i);
      IntVector index = rank.lanewise(ASHR, bit + 1);
      IntVector lane = index.and(INT_WRAP);
      IntVector pivot =
          PAIRS
              ? index.selectFrom(p0, p1)
              : lane.selectFrom(p1).blend(lane.selectFrom(p0), index.compare(LT, LANES));
      // A missing value is above no pivot, and so keeps its rank.
      FloatVector x = FloatVector.fromArray(FLOATS, values, i);
      rank.add(step, pivot.reinterpretAsFloats().compare(LT, x).cast(INTS)).intoArray(ranks, i);
    }
  }

  /// Decides the bit for the ranks whose pivot is one of the four vectors from `first` on.
  private static void decideByFour(
      int[] pivots, int first, int bit, float[] values, int count, int[] ranks) {
    IntVector p0 = IntVector.fromArray(INTS, pivots, first);
    IntVector p1 = IntVector.fromArray(INTS, pivots, first + LANES);
    IntVector p2 = IntVector.fromArray(INTS, pivots, first + 2 * LANES);
    IntVector p3 = IntVector.fromArray(INTS, pivots, first + 3 * LANES);
    IntVector step = IntVector.broadcast(INTS, 1 << bit);
    for (int i = 0; i < count; i += LANES) {
      IntVector rank = IntVector.fromArray(INTS, ranks, i);
      IntVector index = rank.lanewise(ASHR, bit + 1).sub(first);
      IntVector lane = index.and(INT_WRAP);
      IntVector low;
      IntVector high;
      if (PAIRS) {
        low = index.selectFrom(p0, p1);
        high = index.selectFrom(p2, p3);
      } else {
        VectorMask<Integer> even = index.and(LANES).compare(EQ, 0);
        low = lane.selectFrom(p1).blend(lane.selectFrom(p0), even);
        high = lane.selectFrom(p3).blend(lane.selectFrom(p2), even);
      }
      FloatVector pivot = high.blend(low, index.compare(LT, 2 * LANES)).reinterpretAsFloats();
      VectorMask<Integer> above =
          pivot.compare(LT, FloatVector.fromArray(FLOATS, values, i)).cast(INTS);
      rank.add(step, index.and(-PASS_PIVOTS).compare(EQ, 0, above)).intoArray(ranks, i);
    }
  }
}
