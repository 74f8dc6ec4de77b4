package dev.cordwood.trainer.loss;

import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.List;
import java.util.Map;

/// The pinball losses of several ascending quantiles of one target, with an output for each. A
/// row's predictions are sorted, so they never cross, and sorting never raises their loss.
public record Quantiles(List<Double> quantiles) implements LossFunction {
  @Override
  public TargetKind targets() {
    return TargetKind.NUMBER;
  }

  @Override
  public LossLink link() {
    return LossLink.IDENTITY;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.pinball(toArray());
  }

  @Override
  public void describe(Map<String, Object> fields) {
    fields.put("quantile", quantiles);
  }

  double[] toArray() {
    return quantiles.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /// A device would save nothing here, as the leaves need the margins on the host anyway.
  Gradients.OnHost gradients(float[] targets) {
    return (margins, pairs) -> {
      for (int output = 0; output < pairs.length; output++) {
        Quantile loss = new Quantile(quantiles.get(output));
        for (int row = 0; row < targets.length; row++) {
          loss.derive(margins[row * pairs.length + output], targets[row], pairs[output], 2 * row);
        }
      }
    };
  }
}
