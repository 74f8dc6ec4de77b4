package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.TrainingRows;
import java.util.List;
import java.util.stream.Stream;

/// Every row's weighted gradients and hessians.
final class RowGradients {

  /// For each output, each row's gradient and then its hessian.
  final float[][] pairs;

  private final TrainingRows rows;
  private final Gradients loss;
  private final RowShards shards;
  private final List<BlockLogistic> logistics;

  RowGradients(TrainingRows rows, Gradients loss, int outputs, RowShards shards) {
    this.rows = rows;
    this.loss = loss;
    this.shards = shards;
    this.pairs = new float[outputs][2 * rows.count()];
    this.logistics = Stream.generate(BlockLogistic::new).limit(shards.count()).toList();
  }

  void compute(float[] margins) {
    if (loss instanceof Gradients.OnHost host) {
      host.compute(margins, pairs);
    }
    shards.forEachBlock(
        (shard, from, to) -> {
          if (loss instanceof Formula formula) {
            derive(formula, margins, shard, from, to);
          }
          for (int output = 0; output < pairs.length && rows.weights().length > 0; output++) {
            weigh(pairs[output], from, to);
          }
        });
  }

  /// See `TrainingBackend.beginRound`.
  float[] extremes(byte[] taken) {
    // The bits of magnitudes are ordered as the magnitudes are, with NaN last.
    int[] largest = new int[2 * pairs.length];
    shards.forEachBlock(
        (shard, from, to) -> {
          for (int output = 0; output < pairs.length; output++) {
            noteExtremes(pairs[output], taken, from, to, largest, 2 * output);
          }
        });
    float[] extremes = new float[largest.length];
    for (int i = 0; i < largest.length; i++) {
      extremes[i] = Float.intBitsToFloat(largest[i]);
    }
    return extremes;
  }

  private void derive(Formula formula, float[] margins, int shard, int from, int to) {
    int outputs = pairs.length;
    float[] targets = rows.targets();
    switch (formula) {
      case Formula.Separable unused when formula.kind() == Formula.Kind.LOGISTIC && outputs == 1 ->
          logistics.get(shard).derive(margins, targets, from, to, pairs[0]);
      case Formula.Separable each -> {
        for (int output = 0; output < outputs; output++) {
          float[] into = pairs[output];
          for (int row = from; row < to; row++) {
            int at = row * outputs + output;
            each.derive(margins[at], targets[at], into, 2 * row);
          }
        }
      }
      case Formula.Joint joint -> {
        double[] scores = new double[outputs];
        for (int row = from; row < to; row++) {
          for (int output = 0; output < outputs; output++) {
            scores[output] = margins[row * outputs + output];
          }
          joint.derive(scores, (int) targets[row], pairs, 2 * row);
        }
      }
    }
  }

  private void weigh(float[] values, int from, int to) {
    float[] weights = rows.weights();
    for (int row = from; row < to; row++) {
      values[2 * row] *= weights[row];
      values[2 * row + 1] *= weights[row];
    }
  }

  private static void noteExtremes(
      float[] values, byte[] taken, int from, int to, int[] largest, int at) {
    int gradient = 0;
    int hessian = 0;
    for (int row = from; row < to; row++) {
      int mask = taken.length == 0 ? Integer.MAX_VALUE : taken[row] * Integer.MAX_VALUE;
      gradient = Math.max(gradient, Float.floatToRawIntBits(values[2 * row]) & mask);
      hessian = Math.max(hessian, Float.floatToRawIntBits(values[2 * row + 1]) & mask);
    }
    synchronized (largest) {
      largest[at] = Math.max(largest[at], gradient);
      largest[at + 1] = Math.max(largest[at + 1], hessian);
    }
  }
}
