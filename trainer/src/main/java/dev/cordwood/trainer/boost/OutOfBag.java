package dev.cordwood.trainer.boost;

import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import java.util.List;
import java.util.stream.IntStream;

/// Predicts each training row of a random forest by the trees whose bags it was not in.
public final class OutOfBag {
  private static final int MIN_SLICE_ROWS = 1024;

  private final BinMatrix rows;
  private final Labels labels;
  private final SamplingRules sampling;
  private final ThreadTeam team;
  private final int outputs;
  private final double[] sums;
  private final int[] votes;

  public OutOfBag(
      BinMatrix rows, Labels labels, int outputs, SamplingRules sampling, ThreadTeam team) {
    this.rows = rows;
    this.labels = labels;
    this.sampling = sampling;
    this.team = team;
    this.outputs = outputs;
    this.sums = new double[labels.rowCount() * outputs];
    this.votes = new int[labels.rowCount()];
  }

  public void add(int round, List<GrownTree> trees) {
    Bootstrap bag = sampling.bootstrap(round);
    team.slices(
        votes.length,
        MIN_SLICE_ROWS,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            if (labels.weight(row) > 0 && bag.count(row) == 0) {
              votes[row]++;
              for (GrownTree grown : trees) {
                BinTree tree = grown.binned();
                sums[row * outputs + tree.output()] += tree.values()[tree.leaf(rows, row)];
              }
            }
          }
        });
  }

  /// Of all rows, with a weight of 0 for those that have been in every bag so far.
  public Observations observe(ForestFrame frame) {
    float[] means = new float[sums.length];
    for (int i = 0; i < means.length; i++) {
      means[i] = (float) (sums[i] / Math.max(1, votes[i / outputs]));
    }
    int[] voted = IntStream.range(0, votes.length).filter(row -> votes[row] > 0).toArray();
    return new Observations(frame.predictions(means, 1), labels.only(voted));
  }
}
