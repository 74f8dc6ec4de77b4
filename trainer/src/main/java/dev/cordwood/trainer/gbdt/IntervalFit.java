package dev.cordwood.trainer.gbdt;

import static dev.cordwood.kernels.train.PortableMath.exp;

import dev.cordwood.engine.model.Interval;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Spread;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.boost.Booster;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import dev.cordwood.trainer.data.Shuffles;
import dev.cordwood.trainer.loss.FittedLoss;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/// Finds a prediction interval by split conformal prediction.
///
/// For a width that follows the row it uses the locally weighted form. Small boosted trees learn
/// how large each training row's error is, under the gamma loss. The calibration rows' errors are
/// divided by what those trees expect, and a quantile of these ratios scales every interval. The
/// coverage holds however good the trees are; good ones make it hold for easy and hard rows alike.
final class IntervalFit {
  private static final int MAX_ROUNDS = 200;
  private static final int PATIENCE = 10;
  private static final int LEAVES = 12;
  private static final int MIN_LEAF_ROWS = 40;

  /// One row in so many tells when the trees have begun to learn noise.
  private static final int CHECKED = 5;

  /// Each error is raised by this share of their mean, as the gamma loss takes no zeros.
  private static final double FLOOR = 0.05;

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
    List<GrownTree> trees = learnErrors(data.rows(), training, team);
    float[] logSpreads = new float[errors.length];
    BinnedScorer scorer = new BinnedScorer(data.calibration().orElseThrow().matrix(), team);
    trees.forEach(tree -> scorer.add(tree.binned(), logSpreads));
    double reach = reach(logSpreads);
    if (trees.isEmpty() || !(reach > 0 && Double.isFinite(reach))) {
      return constant();
    }
    Spread spread =
        new Spread(
            StrictMath.log(reach) + SLACK,
            trees.stream().map(tree -> tree.nodes().stream().map(Node::body).toList()).toList());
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

  /// Trees for the logarithm of an error's size, up to their best round.
  private List<GrownTree> learnErrors(BinnedRows rows, Observations training, ThreadTeam team) {
    Labels labels = training.labels();
    float[] sizes = relativeSizes(training.residuals(), labels);
    int[] checked =
        Arrays.stream(Shuffles.of(sizes.length, settings.sampling().seed()))
            .filter(row -> labels.weight(row) > 0)
            .limit(
                IntStream.range(0, sizes.length).filter(row -> labels.weight(row) > 0).count()
                    / CHECKED)
            .sorted()
            .toArray();
    GbdtSettings small =
        SettingsAccess.of(
            GbdtTrainer.builder()
                .loss(Loss.gamma())
                .maxLeaves(LEAVES)
                .minLeafRows(MIN_LEAF_ROWS)
                .build());
    FittedLoss loss = new FittedLoss(small.loss(), 1, 0);
    TrainingRows learned =
        new TrainingRows(rows.matrix(), sizes, labels.without(checked).weights(), new int[0], 1, 0);
    List<GrownTree> trees = new ArrayList<>();
    int best = 0;
    try (TrainingBackend backend =
        new CpuTraining(team).open(learned, loss.formula(), new float[sizes.length])) {
      Booster booster =
          new Booster(backend, rows.bins(), 1, small, loss.maxStep(), Booster.LeafRefit.NONE, team);
      double least = gammaLoss(backend.margins(), sizes, labels, checked);
      while (trees.size() < Math.min(MAX_ROUNDS, best + PATIENCE)) {
        trees.addAll(booster.round(trees.size()));
        double now = gammaLoss(backend.margins(), sizes, labels, checked);
        best = now < least ? trees.size() : best;
        least = Math.min(least, now);
      }
    }
    return trees.subList(0, best);
  }

  /// Their weighted mean is 1, so the trees can start from a margin of 0.
  private static float[] relativeSizes(float[] residuals, Labels labels) {
    double sum = 0;
    double weight = 0;
    for (int row = 0; row < residuals.length; row++) {
      sum += labels.weight(row) * (double) Math.abs(residuals[row]);
      weight += labels.weight(row);
    }
    float[] sizes = new float[residuals.length];
    for (int row = 0; row < sizes.length; row++) {
      boolean counts = sum > 0 && labels.weight(row) > 0;
      sizes[row] =
          counts ? (float) (FLOOR + (1 - FLOOR) * Math.abs(residuals[row]) * weight / sum) : 1;
    }
    return sizes;
  }

  private static double gammaLoss(float[] margins, float[] sizes, Labels labels, int[] rows) {
    double sum = 0;
    for (int row : rows) {
      sum += labels.weight(row) * (margins[row] + sizes[row] * exp(-margins[row]));
    }
    return sum;
  }
}
