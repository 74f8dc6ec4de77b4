package dev.cordwood.trainer.loss;

import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.PortableMath;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.Labels;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/// The derivatives of [LambdaRank], which depend on the other rows of a query. `ranking.c` repeats
/// them in the same order of operations.
final class LambdaGradients implements Gradients.Ranking {
  private static final int MIN_SLICE_GROUPS = 16;

  private final int[] starts;
  private final double[] discounts;
  private final float[] gains;
  private final ThreadTeam team;

  LambdaGradients(Labels labels, ThreadTeam team) {
    this.starts = labels.groupStarts();
    this.team = team;
    int longest =
        IntStream.range(1, starts.length).map(i -> starts[i] - starts[i - 1]).max().orElse(0);
    this.discounts = new double[longest];
    Arrays.setAll(discounts, rank -> StrictMath.log(2) / StrictMath.log(rank + 2.0));
    this.gains = new float[labels.rowCount()];
    for (int group = 0; group + 1 < starts.length; group++) {
      int[] ideal = ranked(group, labels.targets());
      double[] raw =
          Arrays.stream(ideal)
              .mapToDouble(row -> StrictMath.pow(2, labels.targets()[row]) - 1)
              .toArray();
      double best =
          IntStream.range(0, Math.min(TOP_RANKS, raw.length))
              .mapToDouble(rank -> raw[rank] * discounts[rank])
              .sum();
      for (int rank = 0; rank < raw.length && best > 0; rank++) {
        gains[ideal[rank]] = (float) (raw[rank] / best);
      }
    }
  }

  @Override
  public int[] starts() {
    return starts;
  }

  @Override
  public double[] discounts() {
    return discounts;
  }

  @Override
  public float[] gains() {
    return gains;
  }

  @Override
  public void compute(float[] margins, float[][] pairs) {
    Arrays.fill(pairs[0], 0);
    team.slices(
        starts.length - 1,
        MIN_SLICE_GROUPS,
        (from, to) ->
            IntStream.range(from, to).forEach(group -> addPairs(group, margins, pairs[0])));
  }

  private void addPairs(int group, float[] margins, float[] pairs) {
    int[] rows = ranked(group, margins);
    for (int high = 0; high < Math.min(TOP_RANKS, rows.length); high++) {
      for (int low = high + 1; low < rows.length; low++) {
        double gap = (double) gains[rows[high]] - gains[rows[low]];
        if (gap != 0) {
          int better = rows[gap > 0 ? high : low];
          int worse = rows[gap > 0 ? low : high];
          double change = Math.abs(gap) * (discounts[high] - discounts[low]);
          double wrong = 1 / (1 + PortableMath.exp((double) margins[better] - margins[worse]));
          float pull = (float) (change * wrong);
          float curvature = (float) (change * wrong * (1 - wrong));
          pairs[2 * better] -= pull;
          pairs[2 * worse] += pull;
          pairs[2 * better + 1] += curvature;
          pairs[2 * worse + 1] += curvature;
        }
      }
    }
  }

  /// A group's rows by falling score, with ties in their own order.
  private int[] ranked(int group, float[] scores) {
    return IntStream.range(starts[group], starts[group + 1])
        .boxed()
        .sorted(Comparator.comparingDouble(row -> -scores[row]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
