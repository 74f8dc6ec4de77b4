package dev.cordwood.trainer.loss;

import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;

/// The logistic loss of each pair of rows in a query that differ in grade, weighted by how much the
/// query's NDCG would change if they swapped places. [LambdaGradients] has its derivatives.
public record LambdaRank() implements LossFunction {
  @Override
  public TargetKind targets() {
    return TargetKind.GRADES;
  }

  @Override
  public LossLink link() {
    return LossLink.IDENTITY;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.ndcg(10);
  }
}
