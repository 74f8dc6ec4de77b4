package dev.cordwood.trainer.distributed;

import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.trainer.metric.Metric;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What the driver asks of every partition in one job. All that a tree depends on merges exactly,
/// so the partitioning cannot change a model.
///
/// @param <A> the answer of one or more partitions
sealed interface Question<A extends Serializable> extends Serializable {
  /// Null from a partition without the rows that the question is about.
  @Nullable A askOf(PartitionWorker worker);

  /// May change and return `first`.
  A merge(A first, A second);

  /// The extremes of the round's gradients and hessians.
  record Extremes() implements Question<float[]> {
    @Override
    public float @Nullable [] askOf(PartitionWorker worker) {
      return worker.trains() ? worker.extremes() : null;
    }

    @Override
    public float[] merge(float[] first, float[] second) {
      for (int i = 0; i < first.length; i++) {
        first[i] = Math.max(first[i], second[i]);
      }
      return first;
    }
  }

  /// The histogram of each of these nodes.
  record NodeHistograms(List<Integer> nodes) implements Question<long[][]> {
    @Override
    public long @Nullable [][] askOf(PartitionWorker worker) {
      return worker.trains() ? nodes.stream().map(worker::histogram).toArray(long[][]::new) : null;
    }

    @Override
    public long[][] merge(long[][] first, long[][] second) {
      for (int node = 0; node < first.length; node++) {
        add(first[node], second[node]);
      }
      return first;
    }
  }

  /// One pass of a search for a quantile of the residuals in each leaf of a tree.
  record ResidualDigits(BinTree tree, RadixQuantiles.Pass pass) implements Question<long[]> {
    @Override
    public long @Nullable [] askOf(PartitionWorker worker) {
      return worker.trains() ? worker.residualDigits(tree, pass) : null;
    }

    @Override
    public long[] merge(long[] first, long[] second) {
      return add(first, second);
    }
  }

  /// The state of a metric over the validation rows.
  record Validation<S extends Serializable>(Metric<S> metric) implements Question<S> {
    @Override
    public @Nullable S askOf(PartitionWorker worker) {
      return worker.validate(metric);
    }

    @Override
    public S merge(S first, S second) {
      metric.merge(first, second);
      return first;
    }
  }

  /// The loss on the training rows, before the first tree and now.
  record TrainingLoss() implements Question<LossSums> {
    @Override
    public @Nullable LossSums askOf(PartitionWorker worker) {
      return worker.trains() ? worker.losses() : null;
    }

    @Override
    public LossSums merge(LossSums first, LossSums second) {
      return new LossSums(
          first.atStart() + second.atStart(),
          first.now() + second.now(),
          first.weight() + second.weight());
    }
  }

  /// Weighted sums of losses, and the sum of their weights.
  record LossSums(double atStart, double now, double weight) implements Serializable {}

  /// Adds `more` to `sums`, and returns those.
  static long[] add(long[] sums, long[] more) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += more[i];
    }
    return sums;
  }
}
