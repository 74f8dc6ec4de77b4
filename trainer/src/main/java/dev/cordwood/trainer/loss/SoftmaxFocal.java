package dev.cordwood.trainer.loss;

import dev.cordwood.kernels.train.Formula;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.Arrays;
import java.util.Map;

/// As [BinaryFocal], over a [Softmax]. Until it is made [#forClasses], it may have no alpha, or one
/// for all classes.
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SoftmaxFocal(double gamma, double[] alphas) implements LossFunction, Formula.Joint {
  @Override
  public Kind kind() {
    return Kind.SOFTMAX_FOCAL;
  }

  @Override
  public double parameter() {
    return gamma;
  }

  @Override
  public TargetKind targets() {
    return TargetKind.CLASS_OR_BINARY;
  }

  @Override
  public LossLink link() {
    return LossLink.MULTINOMIAL_LOGIT;
  }

  @Override
  public Metric<?> metric() {
    return Metrics.focalLoss(gamma, alphas);
  }

  @Override
  public void describe(Map<String, Object> fields) {
    fields.put("gamma", gamma);
    fields.put("alphas", Arrays.stream(alphas).boxed().toList());
  }

  @Override
  public LossFunction forClasses(int classCount) {
    if (alphas.length > 1 && alphas.length != classCount) {
      throw new DataException(
          "the focal loss has " + alphas.length + " alphas for " + classCount + " classes");
    }
    double[] byClass = new double[classCount];
    Arrays.setAll(byClass, each -> alphas.length == 0 ? 1 : alphas[each % alphas.length]);
    return classCount == 2 ? new BinaryFocal(gamma, byClass) : new SoftmaxFocal(gamma, byClass);
  }

  @Override
  public void derive(double[] margins, int label, float[][] pairs, int at) {
    Softmax.toProbabilities(margins);
    double right = margins[label];
    double factor = BinaryFocal.gradientFactor(right, gamma, alphas[label]);
    Softmax.writePairs(margins, label, factor, factor * (1 + gamma * right), pairs, at);
  }
}
