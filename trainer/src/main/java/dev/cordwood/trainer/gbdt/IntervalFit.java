package dev.cordwood.trainer.gbdt;

import dev.cordwood.engine.model.Interval;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Spread;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.data.Observations;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/// Finds a prediction interval by split conformal prediction.
///
/// For a width that follows the row it uses the locally weighted form. [ErrorTrees] learn how large
/// each training row's error is. The calibration rows' errors are divided by what those trees
/// expect, and a quantile of these ratios scales every interval. The coverage holds however good
/// the trees are; good ones make it hold for easy and hard rows alike.
final class IntervalFit {
  /// Keeps rounding from leaving out rows that lie exactly on an end, as whole classes of counts
  /// do.
  private static final double SLACK = 1e-6;

  private final GbdtSettings settings;
  private final float[] errors;

  /// `calibration` has the forest's predictions for the calibration rows.
  IntervalFit(GbdtSettings settings, Observations calibration) {
    this.settings = settings;
    this.errors = calibration.residuals();
  }

  /// The place, from 1, of the half-width among the sorted absolute residuals of that many rows.
  static int conformalRank(int rows, double coverage) {
    // In float64, 0.7 times 10 is above 7.
    return BigDecimal.valueOf(coverage)
        .multiply(BigDecimal.valueOf(rows + 1L))
        .setScale(0, RoundingMode.CEILING)
        .intValue();
  }

  Interval constant() {
    return new Interval(settings.coverage(), reach(new float[errors.length]));
  }

  /// `training` has the predictions for all rows of the data, and weights for those to learn from.
  /// Where their errors show no pattern, the width is constant.
  Interval byRow(RunData data, Observations training, ThreadTeam team) {
    List<List<Node>> trees =
        ErrorTrees.learn(data.rows(), training, settings.sampling().seed(), team);
    float[] logSpreads = new float[errors.length];
    BinnedScorer scorer = new BinnedScorer(data.calibration().orElseThrow().matrix(), team);
    trees.forEach(tree -> scorer.add(data.rows().bins().tree(0, tree), logSpreads));
    double reach = reach(logSpreads);
    if (trees.isEmpty() || !(reach > 0 && Double.isFinite(reach))) {
      return constant();
    }
    Spread spread =
        new Spread(
            StrictMath.log(reach) + SLACK,
            trees.stream().map(tree -> tree.stream().map(Node::body).toList()).toList());
    return new Interval(settings.coverage(), constant().halfWidth(), Optional.of(spread));
  }

  private double reach(float[] logSpreads) {
    double[] ratios =
        IntStream.range(0, errors.length)
            .mapToDouble(row -> Math.abs(errors[row]) * StrictMath.exp(-logSpreads[row]))
            .sorted()
            .toArray();
    return ratios[conformalRank(ratios.length, settings.coverage()) - 1];
  }
}
