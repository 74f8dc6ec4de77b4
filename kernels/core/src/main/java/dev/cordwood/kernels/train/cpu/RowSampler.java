package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.kernels.train.TrainingRows;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/// Carries out a [RowSample].
final class RowSampler {
  private static final int DIGIT_BITS = 16;
  private static final int NOT_DRAWN = -1;

  private final TrainingRows rows;
  private final RowShards shards;
  private final int weightedCount;

  /// Each shard's rows in the order of their eras, or none when there is one era.
  private final int[][] byEra;

  private long[] ranks = new long[0];
  private byte[] taken = new byte[0];
  private int takenCount;

  RowSampler(TrainingRows rows, RowShards shards) {
    this.rows = rows;
    this.shards = shards;
    this.weightedCount =
        (int) IntStream.range(0, rows.count()).filter(row -> rows.weight(row) > 0).count();
    this.takenCount = weightedCount == rows.count() ? weightedCount : NOT_DRAWN;
    this.byEra = new int[rows.eras().length == 0 ? 0 : shards.count()][];
    Arrays.setAll(byEra, this::sortByEra);
  }

  /// 1 for each row of the sample, else 0. It may be empty when the sample has all rows.
  byte[] taken() {
    return taken;
  }

  /// With GOSS, this amplifies the `pairs` of the drawn rows.
  void draw(RowSample sample, float[][] pairs) {
    if (sample.topShare() == 0 && sample.drawChance() >= 1 && takenCount == weightedCount) {
      return;
    }
    taken = taken.length == 0 ? new byte[rows.count()] : taken;
    int topCount = (int) (sample.topShare() * weightedCount);
    long lowestKept = topCount == 0 ? Long.MAX_VALUE : lowestKept(sample, pairs, topCount);
    AtomicInteger total = new AtomicInteger();
    shards.forEachBlock((shard, from, to) -> total.addAndGet(mark(sample, lowestKept, from, to)));
    takenCount = total.get();
    if (sample.topShare() > 0) {
      float factor = RowSample.amplification(weightedCount - topCount, takenCount - topCount);
      shards.forEachBlock((shard, from, to) -> amplify(pairs, factor, lowestKept, from, to));
    }
  }

  /// Lists a shard's sampled rows, era by era, and then its others. Returns the number of the
  /// former.
  int arrange(int shard, int[] order, int[] scratch) {
    if (byEra.length == 0) {
      shards.list(shard, order);
    } else {
      System.arraycopy(byEra[shard], 0, order, 0, order.length);
    }
    return takenCount == rows.count()
        ? order.length
        : new RowTest.OfBytes(taken, new byte[] {0, 1}).partition(order, scratch, 0, order.length);
  }

  private int mark(RowSample sample, long lowestKept, int from, int to) {
    int count = 0;
    for (int row = from; row < to; row++) {
      boolean drawn = Draws.unit(sample.key(), rows.firstRow() + row) < sample.drawChance();
      taken[row] = (byte) (rows.weight(row) > 0 && (drawn || isKept(row, lowestKept)) ? 1 : 0);
      count += taken[row];
    }
    return count;
  }

  private boolean isKept(int row, long lowestKept) {
    return ranks.length > 0 && ranks[row] >= lowestKept;
  }

  private void amplify(float[][] pairs, float factor, long lowestKept, int from, int to) {
    for (float[] values : pairs) {
      for (int row = from; row < to; row++) {
        float scale = isKept(row, lowestKept) ? 1 : factor;
        values[2 * row] *= scale;
        values[2 * row + 1] *= scale;
      }
    }
  }

  /// Counts the ranks by their leading digit, and sorts only those that share the answer's.
  private long lowestKept(RowSample sample, float[][] pairs, int topCount) {
    ranks = ranks.length == 0 ? new long[taken.length] : ranks;
    shards.forEachBlock((shard, from, to) -> rank(sample, pairs, from, to));
    int[] counts = new int[1 << DIGIT_BITS];
    for (long rank : ranks) {
      counts[digit(rank)]++;
    }
    int digit = counts.length - 1;
    int wanted = topCount;
    for (; counts[digit] < wanted; digit--) {
      wanted -= counts[digit];
    }
    long[] near = new long[counts[digit]];
    for (int row = 0, found = 0; found < near.length; row++) {
      if (digit(ranks[row]) == digit) {
        near[found++] = ranks[row];
      }
    }
    Arrays.sort(near);
    return near[near.length - wanted];
  }

  private void rank(RowSample sample, float[][] pairs, int from, int to) {
    for (int row = from; row < to; row++) {
      double influence = 0;
      for (float[] values : pairs) {
        influence += Math.abs((double) values[2 * row] * values[2 * row + 1]);
      }
      ranks[row] = rows.weight(row) > 0 ? sample.rank(influence, row) : -1;
    }
  }

  private static int digit(long rank) {
    return (int) ((rank - Long.MIN_VALUE) >>> (Long.SIZE - DIGIT_BITS));
  }

  private int[] sortByEra(int shard) {
    int[] own = new int[shards.size(shard)];
    shards.list(shard, own);
    return Arrays.stream(own)
        .mapToLong(row -> ((long) rows.eras()[row] << Integer.SIZE) | row)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }
}
