package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.kernels.train.PortableMath;
import dev.cordwood.trainer.SplitMeasure;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Picks the best of one feature's two-way cuts. They all divide the same rows, so the least
/// impurity left over wins, whatever the measure makes of it afterwards.
final class BestCut {
  private final SplitMeasure measure;
  private final double[] whole;
  private final double total;
  private final double[] bestLeft;
  private double bestValue = Double.NaN;
  private double leastImpurity = Double.POSITIVE_INFINITY;

  BestCut(SplitMeasure measure, double[] whole) {
    this.measure = measure;
    this.whole = whole;
    this.total = ClassWeights.sum(whole);
    this.bestLeft = new double[whole.length];
  }

  /// `left` is the weight of each class that the cut at `value` sends left.
  void offer(double value, double[] left) {
    double leftTotal = ClassWeights.sum(left);
    double rightTotal = total - leftTotal;
    if (!ClassSplit.isSizeable(Math.min(leftTotal, rightTotal), total)) {
      return;
    }
    double leftTerms = 0;
    double rightTerms = 0;
    for (int label = 0; label < whole.length; label++) {
      leftTerms += term(left[label]);
      rightTerms += term(whole[label] - left[label]);
    }
    double impurity =
        measure == SplitMeasure.GINI
            ? -leftTerms / leftTotal - rightTerms / rightTotal
            : term(leftTotal) + term(rightTotal) - leftTerms - rightTerms;
    if (impurity < leastImpurity) {
      leastImpurity = impurity;
      bestValue = value;
      System.arraycopy(left, 0, bestLeft, 0, left.length);
    }
  }

  @Nullable ClassSplit result(ClassSplit.Kind kind, double learned) {
    if (Double.isNaN(bestValue)) {
      return null;
    }
    double[] right = new double[whole.length];
    Arrays.setAll(right, label -> Math.max(0, whole[label] - bestLeft[label]));
    return ClassSplit.of(
        kind, new double[] {bestValue}, new double[][] {bestLeft, right}, measure, learned);
  }

  private double term(double weight) {
    if (measure == SplitMeasure.GINI) {
      return weight * weight;
    }
    return weight >= Double.MIN_NORMAL ? weight * PortableMath.log(weight) : 0;
  }
}
