package dev.cordwood.trainer.loss;

import static dev.cordwood.kernels.train.PortableMath.exp;

import dev.cordwood.kernels.train.Formula;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.Map;

/// For amounts that are often 0, and whose variance grows as a `power` of their mean.
public record Tweedie(double power) implements LossFunction, Formula.Separable {
  @Override
  public Kind kind() {
    return Kind.TWEEDIE;
  }

  @Override
  public double parameter() {
    return power;
  }

  @Override
  public TargetKind targets() {
    return TargetKind.AMOUNTS;
  }

  @Override
  public LossLink link() {
    return LossLink.LOG;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.rmse();
  }

  @Override
  public void describe(Map<String, Object> fields) {
    fields.put("power", power);
  }

  @Override
  public Metric<?> trainingMetric() {
    return PairedLoss.mean("Tweedie deviance", this::deviance);
  }

  @Override
  public void derive(double margin, double target, float[] pairs, int at) {
    double pull = target * exp((1 - power) * margin);
    double push = exp((2 - power) * margin);
    pairs[at] = (float) (push - pull);
    pairs[at + 1] = (float) ((2 - power) * push + (power - 1) * pull);
  }

  private double deviance(double prediction, double target) {
    double mean = Math.max(prediction, Float.MIN_VALUE);
    double best = Math.pow(target, 2 - power) / ((1 - power) * (2 - power));
    return 2 * (best + Math.pow(mean, 1 - power) * (mean / (2 - power) - target / (1 - power)));
  }
}
