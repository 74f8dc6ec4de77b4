package dev.cordwood.trainer.stream.boosting;

import dev.cordwood.kernels.train.PortableMath;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// A leaf's search for a split, over the rows since the search began.
///
/// If no feature mattered, a cut's gain over the gradients' variance would be about chi-squared
/// with one degree of freedom. The best cut is taken once that ratio is too large for chance, given
/// the number of features tried. So a clear signal splits soon, and noise seldom does.
final class SplitTrial {
  private static final int MIN_LEAF_ROWS = 5;

  /// Keeps rounding from passing for a signal when all gradients are equal.

  private static final double LEAST_SPREAD = 1e-9;

  /// A cut that passed, with the sums of both sides together.
  record Verdict(int feature, GradientBins.Cut cut, double gradient, double hessian) {}

  /// The tree's row count when it began.
  final long start;

  private final GradientBins[] bins;
  private long rows;
  private double gradientSum;
  private double hessianSum;
  private double gradientSquares;

  SplitTrial(int featureCount, long start) {
    this.start = start;
    this.bins = new GradientBins[featureCount];
    Arrays.setAll(bins, i -> new GradientBins());
  }

  static SplitTrial read(StateReader in, int featureCount) {
    SplitTrial trial = new SplitTrial(featureCount, in.readLong());
    trial.rows = in.readLong();
    trial.gradientSum = in.readDouble();
    trial.hessianSum = in.readDouble();
    trial.gradientSquares = in.readDouble();
    Arrays.stream(trial.bins).forEach(each -> each.read(in));
    return trial;
  }

  void write(StateWriter out) {
    out.writeLong(start);
    out.writeLong(rows);
    out.writeDouble(gradientSum);
    out.writeDouble(hessianSum);
    out.writeDouble(gradientSquares);
    Arrays.stream(bins).forEach(each -> each.write(out));
  }

  /// Returns the number of rows so far.
  long add(
      double[] row, int[] features, TreeSettings treeSettings, double gradient, double hessian) {
    for (int i = 0; i < features.length; i++) {
      int feature = features[i];
      bins[i].add(
          row[feature],
          treeSettings.categorical[feature],
          treeSettings.settings.bins(),
          gradient,
          hessian);
    }
    gradientSum += gradient;
    hessianSum += hessian;
    gradientSquares += gradient * gradient;
    return ++rows;
  }

  @Nullable Verdict judge(int[] features, TreeSettings treeSettings) {
    if (hessianSum < Double.MIN_NORMAL) {
      return null;
    }
    double leastHessian = MIN_LEAF_ROWS * hessianSum / (double) rows;
    Verdict best = null;

    for (int i = 0; i < features.length; i++) {
      boolean isCategory = treeSettings.categorical[features[i]];
      GradientBins.Cut cut =
          bins[i].bestCut(
              isCategory,
              treeSettings.settings.schema().absentValue(),
              gradientSum,
              hessianSum,
              treeSettings.l2,
              leastHessian);

      if (cut != null && (best == null || cut.gain() > best.cut.gain())) {
        best = new Verdict(features[i], cut, gradientSum, hessianSum);
      }
    }
    if (best == null) {
      return null;
    }
    double spread =
        Math.max(
            gradientSquares - gradientSum * gradientSum / (double) rows,
            LEAST_SPREAD * gradientSquares);
    // A set of categories is the best of far more choices than a threshold is.
    double logChoices =
        PortableMath.log(features.length) + 0.5 * Math.max(0, best.cut.codes().length - 1);
    return best.cut.gain() > 2 * (logChoices + treeSettings.logRisk) * spread / hessianSum
        ? best
        : null;
  }
}
