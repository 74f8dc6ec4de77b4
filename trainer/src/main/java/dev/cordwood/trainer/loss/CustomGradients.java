package dev.cordwood.trainer.loss;

import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.Labels;

/// Calls a user's derivatives for each row, and checks them.
record CustomGradients(LossRule rule, Labels labels, ThreadTeam team) implements Gradients.OnHost {
  private static final int MIN_SLICE_ROWS = 1024;

  @Override
  public void compute(float[] margins, float[][] pairs) {
    team.slices(labels.rowCount(), MIN_SLICE_ROWS, (from, to) -> compute(margins, pairs, from, to));
  }

  private void compute(float[] margins, float[][] pairs, int from, int to) {
    double[] rowMargins = new double[pairs.length];
    double[] targets = new double[labels.width()];
    double[] gradients = new double[pairs.length];
    double[] hessians = new double[pairs.length];
    for (int row = from; row < to; row++) {
      widen(margins, row, rowMargins);
      widen(labels.targets(), row, targets);
      rule.deriveOwn(row + 1, rowMargins, targets, gradients, hessians);
      for (int output = 0; output < pairs.length; output++) {
        pairs[output][2 * row] = (float) gradients[output];
        pairs[output][2 * row + 1] = (float) hessians[output];
      }
    }
  }

  private static void widen(float[] values, int row, double[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = values[row * into.length + i];
    }
  }
}
