package dev.cordwood.kernels.cpu.rank;

import static dev.cordwood.kernels.cpu.Species.FLOATS;
import static dev.cordwood.kernels.cpu.Species.INTS;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.OR;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/// Ranks one row's values of features with few cuts, with a feature in each lane. It compares each
/// value with every cut, and counts.
final class CountingSearch {
  private static final int LANES = FLOATS.length();

  private final int firstChannel;

  /// For each vector of channels: their first cuts, their second, and so on, padded with infinity.
  private final float[] cuts;

  /// Where each vector of channels ends in `cuts`.
  private final int[] ends;

  /// For the channels from `first` on, which come with the most cuts first.
  CountingSearch(NumericChannel[] channels, int first) {
    this.firstChannel = first;
    this.ends = new int[Math.ceilDiv(channels.length - first, LANES)];
    int length = 0;
    for (int group = 0; group < ends.length; group++) {
      length += channels[first + group * LANES].cutCount() * LANES;
      ends[group] = length;
    }
    this.cuts = new float[length];
    Arrays.fill(cuts, Float.POSITIVE_INFINITY);
    for (int i = 0; first + i < channels.length; i++) {
      int start = (i < LANES ? 0 : ends[i / LANES - 1]) + i % LANES;
      float[] own = channels[first + i].floatCuts();
      for (int cut = 0; cut < own.length; cut++) {
        cuts[start + cut * LANES] = own[cut];
      }
    }
  }

  /// Both arrays need room for a vector past the last channel.
  void rank(float[] values, int[] ranks) {
    IntVector zero = IntVector.zero(INTS);
    IntVector one = IntVector.broadcast(INTS, 1);
    IntVector missing = IntVector.broadcast(INTS, RankSearch.MISSING);
    int at = 0;
    for (int group = 0; group != ends.length; group++) {
      int channel = firstChannel + group * LANES;
      FloatVector x = FloatVector.fromArray(FLOATS, values, channel);
      IntVector rank = zero.blend(missing, x.compare(NE, x).cast(INTS));
      for (int end = ends[group]; at != end; at += LANES) {
        FloatVector cut = FloatVector.fromArray(FLOATS, cuts, at);
        rank = zero.blend(one, cut.compare(LT, x).cast(INTS)).lanewise(ADD, rank);
      }
      zero.lanewise(OR, rank).intoArray(ranks, channel);
    }
  }
}
